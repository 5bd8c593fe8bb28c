// SPDX-License-Identifier: GPL-2.0-or-later
// An RP2040 that boots a UF2 file: rp2040js, and what it needs to keep time and to start.
// It counts the core's cycles, but no wait for a busy bus.
'use strict';
const { RP2040, ConsoleLogger, LogLevel } = require('rp2040js');

const FLASH = 0x10000000;
const RAM = 0x20000000;
const RAM_SIZE = 264 * 1024;
const BOOT2_SIZE = 256;
const UF2_BLOCK = 512;
const UF2_WORDS = [[0, 0x0a324655], [4, 0x9e5d5157], [28, 0xe48bff56], [508, 0x0ab16f30]];

// The SDK's delay loop: "1: subs rN, #3; bcs 1b".
const SUBS_3 = 0x3803;
const SUBS_REGISTER = 0x0700;
const BCS_BACK = 0xd2fd;

const PIO_JMP_X_DEC = 0x0040;
const PIO_OUT_PINS = 0x6000;
const PIO_IN_PINS = 0x4000;
const PIO_KIND = 0xe0e0;
const PIO_WITHOUT_SIDE_SET = 0xe0ff;
const PIO_WAITS_FOR_PIN = 1;

// The simulator runs so far ahead of the chip while the PIO waits for a pin.
const PIN_WAIT_NS = 2000;

function loadUf2(uf2, flash) {
	for (let at = 0; at < uf2.length; at += UF2_BLOCK) {
		const block = uf2.subarray(at, at + UF2_BLOCK);

		if (!UF2_WORDS.every(([offset, word]) => block.readUInt32LE(offset) === word) ||
		    block.readUInt32LE(20) * UF2_BLOCK !== at ||
		    block.readUInt32LE(24) * UF2_BLOCK !== uf2.length)
			throw new Error(`the UF2 file has a bad block at ${at}`);
		flash.set(block.subarray(32, 32 + block.readUInt32LE(16)), block.readUInt32LE(12) - FLASH);
	}
}

// The boot ROM starts nothing without this CRC.
function checkBoot2({ flash, flashView }) {
	let crc = -1;

	for (const byte of flash.subarray(0, BOOT2_SIZE - 4)) {
		crc ^= byte << 24;
		for (let bit = 0; bit < 8; bit++)
			crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
	}
	if (crc !== flashView.getInt32(BOOT2_SIZE - 4, true))
		throw new Error('the image has no valid second boot stage');
}

// rp2040js has no boot ROM. The firmware asks it only for routines that set the flash's pins up,
// so here every routine returns at once.
function standInForBootRom(mcu) {
	const rom = new Uint16Array(mcu.bootrom.buffer);
	const lookup = 0x40;

	rom[0x18 / 2] = lookup | 1;
	rom.set([0x2000 | (lookup + 2) | 1, 0x4770], lookup / 2); // movs r0, #next; bx lr
}

// The flash chip answers command 4Bh with four idle bytes and its number.
function giveFlashId(mcu, serial) {
	const ssi = mcu.findPeripheral(0x18000000);
	const [read, write] = [ssi.readUint32.bind(ssi), ssi.writeUint32.bind(ssi)];
	const data = 0x60;
	let reply = [];

	ssi.writeUint32 = (offset, value) => {
		if (offset === data && value === 0x4b)
			reply = [0, 0, 0, 0, 0, ...Buffer.from(serial, 'hex')];
		write(offset, value);
	};
	ssi.readUint32 = (offset) => (offset === data && reply.length ? reply.shift() : read(offset));
}

class Chip {
	constructor(uf2, serial) {
		const mcu = new RP2040();

		this.mcu = mcu;
		this.clock = mcu.clock;
		this.asleep = false;
		this.ram16 = new Uint16Array(mcu.sram.buffer);
		this.onPioOutput = () => {};

		mcu.logger = new ConsoleLogger(LogLevel.Error, true);
		mcu.onBreak = () => {
			throw new Error(`the firmware panicked at ${mcu.core.PC.toString(16)}`);
		};
		loadUf2(uf2, mcu.flash);
		checkBoot2(mcu);
		standInForBootRom(mcu);
		giveFlashId(mcu, serial);
		this.clockOutputs();
		this.clockInputs();
		mcu.core.PC = FLASH;
		mcu.core.SP = RAM + RAM_SIZE;
	}

	// rp2040js steps the PIO by the host's timers. Here the first machine of each goes by the chip's
	// clock: that of PIO 0 from output to output, and that of PIO 1 from input to input.
	clockOutputs() {
		const pio = this.mcu.pio[0];
		const machine = pio.machines[0];
		const writeFifo = machine.writeFIFO.bind(machine);
		const next = () => pio.instructions[machine.pc];
		let running = false;

		// Nothing outside sees the instructions between two outputs, so they run in one go.
		const runToOutput = () => {
			let cycles = 1;

			for (; !machine.waiting && (next() & PIO_KIND) !== PIO_OUT_PINS; cycles++) {
				if (next() === (PIO_JMP_X_DEC | machine.pc)) {
					cycles += machine.x;
					machine.x = 0;
				}
				machine.step();
			}
			running = !machine.waiting;
			if (running)
				output.schedule((cycles * 1e9) / this.mcu.clkSys);
		};
		const output = this.clock.createAlarm(() => {
			machine.step();
			this.onPioOutput();
			runToOutput();
		});

		pio.run = runToOutput;
		machine.writeFIFO = (value) => {
			writeFifo(value);
			if (!running && machine.enabled)
				runToOutput();
		};
	}

	clockInputs() {
		const pio = this.mcu.pio[1];
		const machine = pio.machines[0];
		const next = () => pio.instructions[machine.pc];

		// rp2040js does not see the cable, so every wait for a pin is ended here.
		const passWait = () => {
			const ns = this.timeToLevel(machine.waitIndex, machine.waitPolarity, PIN_WAIT_NS);

			if (ns !== Infinity) {
				machine.waiting = false;
				machine.nextPC();
			}
			return ns;
		};
		const runToInput = () => {
			let [ns, cycles] = [0, 0];

			while ((next() & PIO_KIND) !== PIO_IN_PINS || machine.waiting) {
				if ((next() & PIO_WITHOUT_SIDE_SET) === (PIO_JMP_X_DEC | machine.pc)) {
					cycles += machine.x;
					machine.x = 0;
				}
				if (!machine.waiting) {
					machine.step();
					this.onPioOutput();
					cycles++;
				} else if (machine.waitType !== PIO_WAITS_FOR_PIN) {
					return;
				} else if ((ns = passWait()) === Infinity) {
					return lookAgain.schedule(PIN_WAIT_NS);
				} else if (ns) {
					cycles = 1;
				}
			}
			input.schedule(ns + (cycles * 1e9) / this.mcu.clkSys);
		};
		const lookAgain = this.clock.createAlarm(() => machine.enabled && runToInput());
		const input = this.clock.createAlarm(() => {
			if (!machine.enabled)
				return;
			machine.step();
			runToInput();
		});
		const checkWait = machine.checkWait.bind(machine);

		machine.checkWait = () => machine.waitType === PIO_WAITS_FOR_PIN || checkWait();
		Object.defineProperty(machine, 'inPins', { get: () => this.sampleInputs() >>> machine.inBase });
		pio.run = () => {
			input.cancel();
			lookAgain.cancel();
			runToInput();
		};
	}

	// Whether the firmware sleeps, and has not asked to be woken within `ns`.
	sleepsFor(ns) {
		const { core } = this.mcu;
		const [alarm] = this.mcu.findPeripheral(0x40054000).alarms;

		return this.asleep && !(core.pendingInterrupts & core.enabledInterrupts) &&
			(!alarm.armed || alarm.clockAlarm.nanos - this.clock.nanos > ns);
	}

	// Takes all turns of a delay loop but the last at once. Returns their cycles.
	skipDelayLoop() {
		const { registers } = this.mcu.core;
		const at = (registers[15] - RAM) >> 1;

		if (at < 0 || (this.ram16[at] & ~SUBS_REGISTER) !== SUBS_3 || this.ram16[at + 1] !== BCS_BACK)
			return 0;

		const register = (this.ram16[at] & SUBS_REGISTER) >> 8;
		const cycles = registers[register] - (registers[register] % 3);

		registers[register] -= cycles;
		return cycles;
	}

	// It ends early, and returns, when the firmware falls asleep.
	runUntil(ns) {
		const { clock, mcu } = this;
		const { core } = mcu;

		// rp2040js would enter a masked interrupt's handler from WFI. The real core only wakes.
		while (this.asleep && clock.nanos < ns) {
			if (core.pendingInterrupts & core.enabledInterrupts)
				this.asleep = false;
			else
				clock.tick(Math.min(clock.nextAlarm?.nanos ?? ns, ns) - clock.nanos);
		}

		const cycleNs = 1e9 / mcu.clkSys;

		while (!this.asleep && clock.nanos < ns) {
			clock.tick((this.skipDelayLoop() + core.executeInstruction()) * cycleNs);
			this.asleep = core.waiting;
		}
		core.waiting = false;
	}

	runFor(ns) {
		const end = this.clock.nanos + ns;

		while (this.clock.nanos < end)
			this.runUntil(end);
	}
}

module.exports = { Chip };
