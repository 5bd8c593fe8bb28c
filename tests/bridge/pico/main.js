// SPDX-License-Identifier: GPL-2.0-or-later
// main.js BUILD FOLDER SPEC: a Pico with the bridge's firmware, and the simulator on its pins.
//
// It shows in FOLDER/sys and FOLDER/dev as it would in a PC. Each line in the FIFO FOLDER/commands
// is one of COMMANDS, and gets one line in FOLDER/replies.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { connectCable } = require('./cable');
const { Chip } = require('./chip');
const { UsbHost } = require('./usb-host');

const SERIAL = 'E660583883265039';

// Under half a round trip, so that no reply is handed over late.
const SLICE_NS = 400_000;

// While all wait for the PC, time stands still for this long, and then moves on by as much.
const IDLE_MS = 20;
const IDLE_SLEEP_NS = 100e6;

const [build, folder, spec] = process.argv.slice(2);
const sim = require(path.resolve(build, 'tests/bridge/native.node'));
const uf2 = fs.readFileSync(path.join(build, 'xplorer-bridge.uf2'));
const device = path.join(folder, 'sys/bus/usb/devices/1-1');
const node = path.join(folder, 'dev/ttyACM0');

const NONBLOCKING = fs.constants.O_RDWR | fs.constants.O_NONBLOCK;
const commands = fs.openSync(path.join(folder, 'commands'), NONBLOCKING);
const replies = fs.openSync(path.join(folder, 'replies'), NONBLOCKING);
const scratch = Buffer.alloc(65536);

let pico = null; // while it is plugged in
let pluggedAt = 0; // or, while it is not, the time
let idleTimePasses = true;
let held = false;
let planned = null; // { ns, words }
const damage = { out: Infinity, in: Infinity }; // bytes until the one that is hit

const now = () => pluggedAt + (pico?.chip.clock.nanos ?? 0);

// Returns null if the other end is closed.
function readSome(fd) {
	try {
		return Buffer.from(scratch.subarray(0, fs.readSync(fd, scratch)));
	} catch (error) {
		if (error.code === 'EAGAIN')
			return Buffer.alloc(0);
		if (error.code === 'EIO')
			return null;
		throw error;
	}
}

function writeSome(fd, bytes) {
	try {
		return fs.writeSync(fd, bytes);
	} catch (error) {
		if (error.code === 'EAGAIN')
			return 0;
		throw error;
	}
}

function withDamage(direction, bytes) {
	if (damage[direction] < bytes.length) {
		bytes[damage[direction]] ^= 0x10;
		damage[direction] = Infinity;
	}
	damage[direction] -= bytes.length;
	return bytes;
}

function plug() {
	const chip = new Chip(uf2, SERIAL);
	const host = new UsbHost(chip);

	pico = { chip, host, isOpen: false, unwritten: Buffer.alloc(0) };
	connectCable(chip, sim, now);

	const attributes = host.enumerate();

	fs.mkdirSync(path.dirname(node), { recursive: true });
	pico.terminal = sim.openTerminal(node);
	fs.mkdirSync(path.join(device, '1-1:1.0/tty', path.basename(node)), { recursive: true });
	for (const [name, value] of Object.entries(attributes))
		fs.writeFileSync(path.join(device, name), `${value}\n`);
}

// Without power the buffers let go of every line.
function unplug() {
	sim.runUntil(now());
	sim.setFaults('cable=off');
	fs.rmSync(device, { recursive: true });
	fs.rmSync(node);
	fs.closeSync(pico.terminal);
	pluggedAt = now();
	pico = null;
}

function passTime(ms) {
	if (pico)
		pico.chip.runFor(ms * 1e6);
	else
		pluggedAt += ms * 1e6;
	sim.runUntil(now());
}

const COMMANDS = {
	now: () => Math.round(now()),
	unplug,
	plug: () => {
		plug();
		sim.setFaults('cable=on');
	},
	faults: (faults) => {
		sim.runUntil(now());
		sim.setFaults(faults);
	},
	// damage out|in N: flips a bit on USB, after N more bytes to or from the Pico.
	damage: (direction, count) => void (damage[direction] = Number(count)),
	// after US COMMAND...: runs it when the Pico has been at work for so many more microseconds.
	after: (us, ...words) => void (planned = { ns: us * 1000, words }),
	kill: (pid) => void process.kill(Number(pid), 'SIGKILL'),
	// The same, and then time stands still until the next program speaks.
	'kill-and-hold': (pid) => {
		process.kill(Number(pid), 'SIGKILL');
		held = true;
	},
	// wait MS: lets time pass.
	wait: (ms) => passTime(Number(ms)),
	planned: () => (planned ? 'yes' : 'no'),
	'damage-planned': () => (Math.min(damage.out, damage.in) < Infinity ? 'yes' : 'no'),
	// From now on the PC's own time does not count.
	stopwatch: () => void (idleTimePasses = false),
	quit: () => {
		sim.runUntil(now());
		sim.finish();
		process.exit(0);
	},
};

function obey([name, ...args]) {
	if (!COMMANDS[name])
		throw new Error(`there is no command "${name}"`);
	return COMMANDS[name](...args) ?? 'done';
}

function takeCommands() {
	for (const line of readSome(commands).toString().split('\n').filter(Boolean))
		fs.writeSync(replies, `${obey(line.split(' '))}\n`);
}

function exchangeWithProgram() {
	const { host, terminal } = pico;
	const written = readSome(terminal);

	if (pico.isOpen !== (written !== null)) {
		pico.isOpen = written !== null;
		host.setOpen(pico.isOpen);
	}
	if (written?.length) {
		host.write(withDamage('out', written));
		held = false;
	}

	const unwritten = Buffer.concat([pico.unwritten, withDamage('in', host.read())]);
	const taken = pico.isOpen && unwritten.length ? writeSome(terminal, unwritten) : unwritten.length;

	pico.unwritten = unwritten.subarray(taken);
}

function work() {
	const start = pico.chip.clock.nanos;
	const slice = Math.min(SLICE_NS, planned?.ns ?? Infinity);

	pico.chip.runUntil(Math.min(start + slice, pico.host.nextReadAt));
	if (!planned)
		return;

	planned.ns -= pico.chip.clock.nanos - start;
	if (planned.ns < 1) {
		const { words } = planned;

		planned = null;
		obey(words);
	}
}

function idle() {
	const waitMs = pico?.unwritten.length ? 1 : IDLE_MS;

	if (!sim.awaitInput(commands, pico?.isOpen ? pico.terminal : -1, waitMs) && idleTimePasses)
		passTime(waitMs);
}

sim.start([spec, 'access_ns=1'].filter(Boolean).join(','));
plug();

// An error in the script that started it must not leave it running.
for (const parent = process.ppid; fs.existsSync(`/proc/${parent}`);) {
	takeCommands();
	if (pico)
		exchangeWithProgram();
	if (pico && !held && !(pico.host.isQuiet && pico.chip.sleepsFor(IDLE_SLEEP_NS)))
		work();
	else
		idle();
}
