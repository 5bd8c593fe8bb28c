-- SPDX-License-Identifier: GPL-2.0-or-later
-- Puts an Xplorer on the PlayStation's expansion bus, with psx-spx's memory map.

-- MAME runs this script again after each reset. A tap lasts as long as something refers to it.
if xplorer_taps then
	return
end
xplorer_taps = {}

local CART, CART_SIZE = 0x1f000000, 0x70000
local WINDOW, WINDOW_SIZE, PORTS = 0x40000, 0x20000, 0x60000
local IO, IO_SIZE, DMA_CHANNEL_0_ADDRESS = 0x1f801000, 0x1000, 0x1f801080
local KUSEG, KSEG0, KSEG1 = 0, 0x80000000, 0xa0000000

local LATCH_PORT = 1
local LATCH_NIBBLE, LATCH_SRAM, LATCH_BANK = 0x0f, 0x10, 0x20
local OPEN_BUS = 0xffffffff

local COUNTER_2, COUNTER_2_MODE = 0x1f801120, 0x1f801124
local WRAPS_AT_TARGET, COUNTS_EIGHTHS, REACHED_TARGET, REACHED_END = 0x8, 0x200, 0x800, 0x1000
local WRAP_NS = 0x10000 * 1e9 // 33868800

local function read_file(name)
	local file = assert(io.open(name, "rb"))
	local bytes = file:read("a")

	file:close()
	return bytes
end

local bus = manager.machine.devices[":maincpu"].spaces["program"]
local cable = dofile("cable.lua")
local flash = dofile("flash.lua")(read_file("firmware.bin"), cable.now_ns)
local sram, latch = {}, 0

local function is_sram(offset)
	return offset >= WINDOW and latch & LATCH_SRAM ~= 0
end

local function flash_address(offset)
	if offset >= WINDOW and latch & LATCH_BANK ~= 0 then
		return offset + WINDOW_SIZE
	end
	return offset
end

local follow_pc, SELECT, SWITCH = cable.follow_pc, cable.SELECT, cable.SWITCH

local function read_word(address)
	local offset = address & 0x7ffff

	-- The ports' first word has the switch, the data lines and /SEL. Other bits read as ones.
	if offset >= PORTS and offset & 4 == 0 then
		local data, flags = follow_pc()

		return 0xfffe00fe | (flags & SWITCH) // SWITCH | data << 8 | (flags & SELECT) << 16
	end
	if offset >= PORTS then
		return OPEN_BUS
	end
	if is_sram(offset) then
		return sram[offset >> 2] or 0
	end
	return flash.read_word(flash_address(offset))
end

local function write_byte(offset, byte)
	if offset < PORTS then
		flash.write_byte(flash_address(offset), byte)
	elseif offset & 7 == LATCH_PORT then
		latch = byte
		cable.write(latch & LATCH_NIBBLE)
	end
end

local function write_word(address, word, mask)
	local offset = address & 0x7ffff

	if offset < PORTS and is_sram(offset) then
		sram[offset >> 2] = (sram[offset >> 2] or 0) & ~mask | word & mask
		return
	end
	for lane = 0, 3 do
		if mask >> 8 * lane & 0xff ~= 0 then
			write_byte(offset + lane, word >> 8 * lane & 0xff)
		end
	end
end

local function install(start, size, on_read, on_write)
	table.insert(xplorer_taps, bus:install_read_tap(start, start + size - 1, "xplorer", on_read))
	table.insert(xplorer_taps, bus:install_write_tap(start, start + size - 1, "xplorer", on_write))
end

-- Returns the offset and the size, in bytes, of the access that has this mask.
local function lanes_of(mask)
	local offset, size = 0, 0

	while mask & 0xff == 0 do
		mask, offset = mask >> 8, offset + 1
	end
	while mask ~= 0 do
		mask, size = mask >> 8, size + 1
	end
	return offset, size
end

local readers = { bus.read_u8, bus.read_u16, bus.read_u32, bus.read_u32 }
local writers = { bus.write_u8, bus.write_u16, bus.write_u32, bus.write_u32 }

local function forward_read(address, _, mask)
	local offset, size = lanes_of(mask)

	return readers[size](bus, address - KSEG1 + offset) << 8 * offset & mask
end

local function forward_write(address, word, mask)
	local offset, size = lanes_of(mask)

	writers[size](bus, address - KSEG1 + offset, (word & mask) >> 8 * offset)
end

-- A console has its I/O ports in KSEG1 too, and MAME 0.251 does not.
local function has_io_in_kseg1()
	local probe = 0x123450

	bus:write_u32(KSEG1 + DMA_CHANNEL_0_ADDRESS, probe)
	return bus:read_u32(DMA_CHANNEL_0_ADDRESS) == probe
end

local last_count, last_count_ns = 0, 0

-- A root counter's mode tells whether it has started over since the last read. In MAME 0.251 it
-- never does, and Psy-Q's libpad then waits for an empty port for ever, with interrupts off.
local function read_counter_mode(_, mode)
	local count, now = bus:read_u16(COUNTER_2), cable.now_ns()
	local period_ns = mode & COUNTS_EIGHTHS ~= 0 and 8 * WRAP_NS or WRAP_NS
	local has_wrapped = count < last_count or now - last_count_ns >= period_ns

	last_count, last_count_ns = count, now
	if not has_wrapped then
		return mode
	end
	if mode & WRAPS_AT_TARGET ~= 0 then
		return mode | REACHED_TARGET
	end
	return mode | REACHED_END
end

table.insert(xplorer_taps,
	bus:install_read_tap(COUNTER_2_MODE, COUNTER_2_MODE + 3, "xplorer", read_counter_mode))

for _, segment in ipairs({ KUSEG, KSEG0, KSEG1 }) do
	install(segment + CART, CART_SIZE, read_word, write_word)
end
if not has_io_in_kseg1() then
	install(KSEG1 + IO, IO_SIZE, forward_read, forward_write)
end

-- A paused console would leave the daemon waiting.
emu.register_frame_done(function()
	emu.unpause()
	cable.follow_pc()
end)

cable.greet()
