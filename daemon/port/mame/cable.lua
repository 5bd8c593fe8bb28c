-- SPDX-License-Identifier: GPL-2.0-or-later
-- The cart's end of the cable to the daemon. port.c is the other end, and describes the records.

local PC_RECORD, CART_RECORD = "<i8BB", "<i8B"
local PC_RECORD_SIZE = string.packsize(PC_RECORD)
local SELECT, RESET, SWITCH, ASK = 1, 2, 4, 8

local machine, emu_time = manager.machine, emu.time
local input = assert(io.open("/dev/fd/3", "rb"))
local output = assert(io.open("/dev/fd/4", "wb"))
output:setvbuf("no")

local cable = { SELECT = SELECT, SWITCH = SWITCH }

-- The PC's outputs now, and the record that changes them next.
local data, flags = 0, 0
local next_time, next_data, next_flags = -1, 0, 0

-- The cart's outputs: nibbles[i] stands from times[i] on. The PC has no use for those before first.
local times, nibbles, first, last = { 0 }, { 0 }, 1, 1

-- machine.time would make an object for each of a million calls a second.
local function now_ns()
	return emu_time() * 1e9 // 1
end
cable.now_ns = now_ns

local function forget_before(time)
	while first < last and times[first + 1] <= time do
		times[first], nibbles[first] = nil, nil
		first = first + 1
	end
end

local function read_record()
	local record = input:read(PC_RECORD_SIZE)

	if record and #record == PC_RECORD_SIZE then
		next_time, next_data, next_flags = string.unpack(PC_RECORD, record)
	else
		next_time = math.maxinteger
		machine:exit()
	end
end

-- Waits until the PC has said what its outputs are now, and answers its questions on the way.
-- Returns the data lines, and the flags.
function cable.follow_pc()
	local now = emu_time() * 1e9 // 1

	while next_time < now do
		if flags & RESET ~= 0 and next_flags & RESET == 0 then
			machine:soft_reset()
		end
		data, flags = next_data, next_flags

		if flags & ASK ~= 0 then
			forget_before(next_time)
			output:write(string.pack(CART_RECORD, times[first + 1] or now, nibbles[first]))
		end
		read_record()
	end
	return data, flags
end

function cable.write(nibble)
	if nibble ~= nibbles[last] then
		last = last + 1
		times[last], nibbles[last] = now_ns(), nibble
	end
end

function cable.greet()
	output:write("\0")
end

return cable
