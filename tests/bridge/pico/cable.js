// SPDX-License-Identifier: GPL-2.0-or-later
// The circuit of docs/reference/bridge.md, between the chip's pins and the simulator's port registers.
'use strict';

const DATA = 0xff;
const CONTROL_SHIFT = 8;
const STATUS_SHIFT = 12;
const DRIVE = 1 << 16;
const PULLED_UP = 0x7 << CONTROL_SHIFT;

const SIO_GPIO_IN = 0x04;
const SIO_LAST_GPIO_REGISTER = 0x2c;
const FUNCTION_SIO = 5;
const FUNCTION_PIO0 = 6;
const FUNCTION_PIO1 = 7;
const GPIO_ACK = STATUS_SHIFT + 3;

// A PC's port inverts some lines, and the simulator is built like one.
const CONTROL_INVERTED = 0x0b;
const CONTROL_INPUT = 0x20;

function nibbleOf(status) {
	return ((status >> 4) & 3) | (status & 0x80 ? 0 : 4) | (status & 0x40 ? 8 : 0);
}

// `now` gives the simulator's time.
function connectCable(chip, sim, now) {
	const { sio, gpio, pio: [pio0, pio1] } = chip.mcu;
	const io = chip.mcu.findPeripheral(0x40014000);
	const [readSio, writeSio] = [sio.readUint32.bind(sio), sio.writeUint32.bind(sio)];
	const writeIo = io.writeUint32.bind(io);
	const pinsOf = (select) => gpio.reduce((set, pin, n) => set | ((pin.functionSelect === select) << n), 0);
	let [ofSio, ofPio0, ofPio1, levels, data, control] = [0, 0, 0, 0, -1, -1];

	function update() {
		const bySio = ofSio & sio.gpioOutputEnable;
		const [byPio0, byPio1] = [ofPio0 & pio0.pinDirections, ofPio1 & pio1.pinDirections];
		const driven = bySio | byPio0 | byPio1;

		levels = (bySio & sio.gpioValue) | (byPio0 & pio0.pinValues) | (byPio1 & pio1.pinValues) |
			(~driven & PULLED_UP);
		if (driven & (0xf << STATUS_SHIFT) || (driven & DATA && !(levels & DRIVE)))
			throw new Error('the Pico drives a line against a buffer');

		const lines = (((levels >> CONTROL_SHIFT) & 0xf) ^ CONTROL_INVERTED) |
			(levels & DRIVE ? 0 : CONTROL_INPUT);

		if (driven & DATA && (levels & DATA) !== data)
			sim.writeData(now(), (data = levels & DATA));
		if (lines !== control)
			sim.writeControl(now(), (control = lines));
	}

	function sample() {
		const inputs = nibbleOf(sim.readStatus(now())) << STATUS_SHIFT;

		return levels | inputs | (levels & DRIVE ? 0 : sim.readData(now()));
	}

	sio.readUint32 = (offset) => (offset === SIO_GPIO_IN ? sample() : readSio(offset));
	sio.writeUint32 = (offset, value) => {
		writeSio(offset, value);
		if (offset <= SIO_LAST_GPIO_REGISTER)
			update();
	};
	io.writeUint32 = (offset, value) => {
		writeIo(offset, value);
		[ofSio, ofPio0, ofPio1] = [FUNCTION_SIO, FUNCTION_PIO0, FUNCTION_PIO1].map(pinsOf);
		update();
	};
	chip.onPioOutput = update;
	chip.sampleInputs = sample;
	chip.timeToLevel = (pin, level, limitNs) => {
		if (pin !== GPIO_ACK)
			throw new Error(`the PIO waits for GPIO ${pin}, which is not /ACK`);

		const at = sim.awaitAck(now(), Number(level), limitNs);

		return at < 0 ? Infinity : Math.max(at - now(), 0);
	};
}

module.exports = { connectCable };
