// SPDX-License-Identifier: GPL-2.0-or-later
// The PC's USB port: it enumerates the chip, and carries its serial port's bytes in modelled time.
'use strict';

// Half a round trip of 1 ms, and 1 MB/s for both directions together.
const LATENCY_NS = 500_000;
const BYTE_NS = 1000;

// A packet cannot start before the chip has a buffer ready, and then takes its time at 12 Mbit/s.
const WIRE_BYTE_NS = 8000 / 12;
const PACKET_OVERHEAD = 13;

const ENUMERATION_NS = 50e6;
const [DEVICE, CONFIGURATION, STRING, ENDPOINT] = [1, 2, 3, 5];
const [SET_ADDRESS, GET_DESCRIPTOR, SET_CONFIGURATION, SET_LINE_STATE] = [5, 6, 9, 0x22];
const [TO_HOST, TO_INTERFACE_CLASS] = [0x80, 0x21];
const BULK = 2;

class UsbHost {
	constructor(chip) {
		this.chip = chip;
		this.usb = chip.mcu.usbCtrl;
		this.clock = chip.clock;
		this.busFreeAt = 0;
		this.toChip = []; // of { at, bytes }: when they reach the bus
		this.toHost = []; // the same: when they reach the program
		this.outRoom = 0; // of the buffer that the chip has ready
		this.inFlight = 0;

		const indicate = this.usb.indicateBufferReady.bind(this.usb);

		// rp2040js tells the chip that a packet has gone before it has.
		this.packetSent = () => indicate(this.inEndpoint, false);
		this.usb.indicateBufferReady = (endpoint, out) => {
			if (out || endpoint !== this.inEndpoint)
				indicate(endpoint, out);
		};
		this.usb.writeDelayMicroseconds = 0;
		this.usb.onEndpointWrite = (endpoint, bytes) => this.takePacket(endpoint, bytes);
		this.usb.onEndpointRead = (endpoint, room) => this.takeBuffer(endpoint, room);
	}

	runUntil(done, what) {
		const deadline = this.clock.nanos + ENUMERATION_NS;

		while (!done()) {
			if (this.clock.nanos > deadline)
				throw new Error(`the firmware did not ${what}`);
			this.chip.runFor(50_000);
		}
	}

	request(type, request, value, length = 0) {
		const setup = Buffer.from([type, request, value & 0xff, value >> 8, 0, 0, length, 0]);

		this.reply = [];
		this.requestDone = false;
		this.usb.sendSetupPacket(setup);
		this.runUntil(() => this.requestDone, `answer request ${setup.toString('hex')}`);
		this.chip.runFor(100_000);
		return Buffer.from(this.reply);
	}

	descriptor(type, index = 0) {
		return this.request(TO_HOST, GET_DESCRIPTOR, (type << 8) | index, 255);
	}

	findEndpoints(configuration) {
		for (let at = 0; at < configuration.length; at += configuration[at]) {
			const [, type, address, kind] = configuration.subarray(at);

			if (type === ENDPOINT && kind === BULK)
				this[address & TO_HOST ? 'inEndpoint' : 'outEndpoint'] = address & 0xf;
		}
	}

	// Returns the device's attributes, as sysfs has them.
	enumerate() {
		let enabled = false;

		this.usb.onUSBEnabled = () => (enabled = true);
		this.runUntil(() => enabled, 'turn USB on');
		this.usb.resetDevice();
		this.chip.runFor(11e6);
		this.request(0, SET_ADDRESS, 1);

		const device = this.descriptor(DEVICE);
		const id = (at) => device.readUInt16LE(at).toString(16).padStart(4, '0');
		const text = (at) => this.descriptor(STRING, device[at]).toString('utf16le', 2);

		this.findEndpoints(this.descriptor(CONFIGURATION));
		this.request(0, SET_CONFIGURATION, 1);
		return { idVendor: id(8), idProduct: id(10), product: text(15), serial: text(16) };
	}

	// What Linux does when the serial port is opened or closed. Closing drops what was not sent.
	setOpen(open) {
		if (!open)
			this.toChip = [];
		this.request(TO_INTERFACE_CLASS, SET_LINE_STATE, open ? 3 : 0);
	}

	// Calls `arrive` when the bus has carried a packet that was offered at `offeredAt`.
	carry(length, offeredAt, arrive) {
		const wireEnd = this.clock.nanos + (length + PACKET_OVERHEAD) * WIRE_BYTE_NS;

		this.busFreeAt = Math.max(Math.max(this.busFreeAt, offeredAt) + length * BYTE_NS, wireEnd);
		this.inFlight++;
		this.clock.createAlarm(() => {
			this.inFlight--;
			arrive();
		}).schedule(this.busFreeAt - this.clock.nanos);
	}

	takePacket(endpoint, bytes) {
		if (endpoint === 0) {
			this.reply.push(...bytes);
			this.requestDone ||= !bytes.length;
			return;
		}
		this.carry(bytes.length, this.clock.nanos, () => {
			this.toHost.push({ at: this.clock.nanos + LATENCY_NS, bytes });
			this.packetSent();
		});
	}

	takeBuffer(endpoint, room) {
		if (endpoint === 0) {
			this.usb.endpointReadDone(0, new Uint8Array(0));
			this.requestDone = true;
			return;
		}
		this.outRoom = room;
		this.sendPacket();
	}

	sendPacket() {
		const [first] = this.toChip;

		if (!first || !this.outRoom)
			return;

		const packet = first.bytes.subarray(0, this.outRoom);

		first.bytes = first.bytes.subarray(packet.length);
		if (!first.bytes.length)
			this.toChip.shift();
		this.outRoom = 0;
		this.carry(packet.length, first.at, () => this.usb.finishRead(this.outEndpoint, packet));
	}

	// A pseudo-terminal cuts a long write into odd pieces, where Linux would send full packets.
	write(bytes) {
		const last = this.toChip.at(-1);

		if (last)
			last.bytes = Buffer.concat([last.bytes, bytes]);
		else
			this.toChip.push({ at: this.clock.nanos + LATENCY_NS, bytes });
		this.sendPacket();
	}

	// The bytes that have reached the program by now.
	read() {
		const arrived = [];

		while (this.toHost.length && this.toHost[0].at <= this.clock.nanos)
			arrived.push(this.toHost.shift().bytes);
		return Buffer.concat(arrived);
	}

	// When the program next gets something.
	get nextReadAt() {
		return this.toHost[0]?.at ?? Infinity;
	}

	get isQuiet() {
		return !this.inFlight && !this.toChip.length && !this.toHost.length;
	}
}

module.exports = { UsbHost };
