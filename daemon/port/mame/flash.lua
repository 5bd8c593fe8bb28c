-- SPDX-License-Identifier: GPL-2.0-or-later
-- A Winbond W29C020 or W29C040 with its software data protection on. Both are written by pages.

local SMALL = { id = 0x45, size = 0x40000, page = 128 }
local LARGE = { id = 0x46, size = 0x80000, page = 256 }
local MAKER = 0xda

local LOAD_GAP_NS, PAGE_WRITE_NS, CHIP_ERASE_NS = 200000, 5000000, 50000000
local ERASED_WORD = 0xffffffff

-- Each step of a command is an address and a byte. Its last byte goes to 5555h.
local UNLOCK = { { 0x5555, 0xaa }, { 0x2aaa, 0x55 } }
local WRITE_PAGE, ENTER_ID, LEAVE_ID = 0xa0, 0x90, 0xf0
local EXTEND, ERASE_CHIP, ENTER_ID_EXTENDED = 0x80, 0x10, 0x60

-- Returns the chip that holds the string `image`. `now_ns` is a function.
return function(image, now_ns)
	local part = #image <= SMALL.size and SMALL or LARGE
	local chip, words = {}, {}
	local step, extended, shows_id = 1, false, false
	local page, page_address -- the bytes that are being loaded, by their offsets
	local load_until, busy_until, status = nil, nil, 0

	image = image .. string.rep("\xff", part.size - #image)
	for at = 0, part.size - 4, 4 do
		words[at >> 2] = string.unpack("<I4", image, at + 1)
	end

	-- Bytes of the page that were not loaded are erased.
	local function store_page()
		for at = 0, part.page - 4, 4 do
			local word = 0

			for lane = 0, 3 do
				word = word | (page[at + lane] or 0xff) << 8 * lane
			end
			words[page_address + at >> 2] = word
		end
	end

	local function follow_clock()
		local now = now_ns()

		if load_until and now > load_until then
			if page_address then
				store_page()
			end
			load_until = nil
		end
		if now > busy_until then
			busy_until = nil
		end
	end

	local function extend_load()
		load_until = now_ns() + LOAD_GAP_NS
		busy_until = load_until + PAGE_WRITE_NS
	end

	local function run_command(byte)
		if extended and byte == ERASE_CHIP then
			for index in pairs(words) do
				words[index] = ERASED_WORD
			end
			busy_until, status = now_ns() + CHIP_ERASE_NS, 0
		elseif byte == (extended and ENTER_ID_EXTENDED or ENTER_ID) then
			shows_id = true
		elseif byte == LEAVE_ID then
			shows_id = false
		elseif byte == WRITE_PAGE then
			page, page_address = {}, nil
			extend_load()
		end
		extended = byte == EXTEND
	end

	local function decode(address, byte)
		local expected = UNLOCK[step]

		if expected and address == expected[1] and byte == expected[2] then
			step = step + 1
			return
		end
		if not expected and address == UNLOCK[1][1] then
			run_command(byte)
		else
			extended = false
		end
		step = 1
	end

	-- While it is busy, DQ7 is the inverse of the last byte's, and DQ6 changes with each read.
	function chip.read_word(address)
		if busy_until then
			follow_clock()
		end
		if busy_until then
			status = status ~ 0x40
			return status * 0x01010101
		end
		if shows_id then
			return MAKER | part.id << 8
		end
		return words[address % part.size >> 2]
	end

	function chip.write_byte(address, byte)
		if busy_until then
			follow_clock()
		end
		address = address % part.size
		if load_until then
			page_address = address - address % part.page
			page[address % part.page] = byte
			status = ~byte & 0x80
			extend_load()
		elseif not busy_until then
			decode(address & 0x7fff, byte)
		end
	end

	return chip
end
