// SPDX-License-Identifier: GPL-2.0-or-later
/* The keys of a SPEC, and their defaults. */
#include "sim/spec/keys.h"

#include <string.h>

#include "sim/machine.h"

#define CARD_KINDS "sony|clone|ps2|empty"

#define AT(member)  offsetof(struct sim_spec, member)
#define NEEDS(what) .need = SIM_NEEDS_##what
#define LINE(name, member)                                                                 \
	{                                                                                  \
		name, CHOICE, AT(faults.member),                                           \
			.choices = "ok|high|low|cut",                                      \
			.help = "a fault of this line; a cut one reads high, but /SEL low" \
	}

#define READING(name, member, values, text)                                             \
	{                                                                               \
		name, CHOICE, AT(readings.member), .choices = (values), NEEDS(XPLORER), \
						   .help = (text)                       \
	}

const struct sim_key sim_keys[] = {
	{ "cart", CHOICE, AT(cart), .choices = "xplorer|datel|par3|saturn|cd64|xplorer64",
	  .help = "the cart, and with it the console" },
	{ "fw", CHOICE, AT(version),
	  .choices = SIM_XPLORER_VERSIONS "|" SIM_DATEL_VERSIONS "|" SIM_SATURN_VERSIONS,
	  .help = "the cart's firmware; 2.0 and 1.99 are Datel's, 2.02 and iapetus the Saturn's" },
	{ "version_bit", CHOICE, AT(version_bit_stays), .choices = "drops|stays", NEEDS(XPLORER),
	  .help = "whether SLCT falls again at the end of an Rx" },
	{ "adapter", CHOICE, AT(adapter), .choices = "ppa|commslink|fivewire",
	  .help = "between port and cart; fivewire wires /INIT to a PlayStation's reset" },
	{ "base", CHOICE, AT(base), .choices = "0x320|0x300|0x310|0x330", NEEDS(COMMS_LINK),
	  .help = "the Comms Link's first ISA address" },
	{ "tristate", CHOICE, AT(lacks_tristate), .choices = "on|off",
	  .help = "off: the port's data lines cannot be turned round" },
	{ "id", CHOICE, AT(has_small_id), .choices = "5c|5a", NEEDS(SATURN),
	  .help = "the Saturn cart's ID: 4 MB or 1 MB of RAM" },
	{ "backup_ram", PATH, .offset = AT(backup_ram), NEEDS(SATURN),
	  .help = "holds the Saturn's 32 KB of saves; an empty file becomes a formatted one" },
	{ "cart_saves", PATH, .offset = AT(cart_saves), NEEDS(SATURN),
	  .help = "holds the 128 KB of its cart's flash from 20000h; an empty file is filled" },
	{ "strobe", CHOICE, AT(latches_early), .choices = "end|start", NEEDS(PPA),
	  .help = "the edge of /STROBE at which a PPA takes the byte" },
	{ "on_reset", CHOICE, AT(reset_drops_byte), .choices = "keep|drop", NEEDS(PPA),
	  .help = "what a console's reset does to a byte that waits in a PPA" },
	{ "greeting", CHOICE, AT(pairs_greeting), .choices = "loose|paired", NEEDS(DATEL),
	  .help = "Datel's boot handler: as psx-spx has it, or as Caetla's copy does" },
	{ "look", CHOICE, AT(looks_at_data), .choices = "strobe|data", NEEDS(DATEL),
	  .help = "Datel's handlers look for a byte that waits, or at the data lines alone" },
	{ "hold", CHOICE, AT(game_runs_on), .choices = "on|off", NEEDS(DATEL),
	  .help = "Datel's game handler holds the game until function 0Dh, as Caetla's copy does" },
	{ "echo", CHOICE, AT(cd64_echoes), .choices = "off|on", NEEDS(CD64),
	  .help = "the CD64 answers each byte with 00h, or with itself" },
	{ "extra_byte", CHOICE, AT(cd64_takes_extra_byte), .choices = "off|on", NEEDS(CD64),
	  .help = "the CD64 waits for the byte by which libcd64 fetches the last answer" },
	{ "on_drop", CHOICE, AT(cd64_stays_after_drop), .choices = "leave|stay", NEEDS(CD64),
	  .help = "after a dropped byte the CD64 leaves the write, or goes on with it" },
	{ "rom", PATH, .offset = AT(rom), NEEDS(CD64),
	  .help = "the cartridge in the CD64, as .z64; without one it is 1 MB of filler" },
	{ "ram", CHOICE, AT(has_8_mb), .choices = "2|8", NEEDS(PLAYSTATION),
	  .help = "the PlayStation's RAM, in megabytes" },
	{ "memory", PATH, .offset = AT(memory),
	  .help = "gets the RAM that programs are loaded to, at exit" },
	{ "state", CHOICE, AT(start), .choices = "menu|game|boot|off",
	  .help = "what the console is doing; boot starts at the reset" },
	{ "seed", NUMBER, AT(seed), .max = UINT64_MAX, .help = "for all that is random" },
	{ "access_ns", NUMBER, AT(access_ns), .min = 1, .max = SIM_MS,
	  .help = "the time of one access to the port" },
	{ "screen", PATH, .offset = AT(screen), NEEDS(PLAYSTATION),
	  .help = "gets a PNG of the display, one second after the last command" },
	{ "stats", PATH, .offset = AT(stats),
	  .help = "gets counts and the modelled time as JSON, at exit" },
	{ "qtest", PATH, .offset = AT(qtest),
	  .help = "QEMU's qtest socket, for interrupts; xplorer-sim only" },
	{ "irq_drop", CHANCE, .offset = AT(irq_drop), NEEDS(QTEST),
	  .help = "the share of those interrupts that is lost" },
	{ "chip", CHIPS, .offset = AT(chips),
	  .help = "the flash chip, as `xplorer flash chips` names it, or unknown" },
	{ "flash", PATH, .offset = AT(flash),
	  .help = "holds the flash; an empty file becomes a stand-in firmware" },
	{ "protect", CHOICE, AT(unprotected), .choices = "on|off", NEEDS(FLASH),
	  .help = "the flash chips' software data protection, at the start" },
	{ "sram", CHOICE, AT(sram), .choices = "none|128K|512K", NEEDS(XPLORER),
	  .help = "an Xplorer's" },
	{ "bios", CHOICE, AT(is_openbios), .choices = "sony|openbios", NEEDS(PLAYSTATION),
	  .help = "whose ways the PlayStation's BIOS follows" },
	{ "lives", NUMBER, AT(lives), .max = UINT16_MAX, NEEDS(PLAYSTATION),
	  .help = "above 0, the game counts that many lives" },
	{ "card1", PATH, .offset = AT(cards[0]), NEEDS(PLAYSTATION),
	  .help = "holds the raw memory card in slot 1; an empty file becomes a formatted card" },
	{ "card2", PATH, .offset = AT(cards[1]), NEEDS(PLAYSTATION),
	  .help = "the same for slot 2" },
	{ "saves", NUMBER, AT(saves), .max = 15, NEEDS(PLAYSTATION),
	  .help = "a new card in slot 1 holds this many made-up saves" },
	{ "display", CHOICE, AT(display), .choices = SIM_DISPLAYS, NEEDS(PLAYSTATION),
	  .help = "of menu and game; 320x256 and 640x512 are PAL" },
	{ "depth", CHOICE, AT(is_24_bit), .choices = "15|24", NEEDS(PLAYSTATION),
	  .help = "the display's bits a pixel" },
	{ "noise", CHANCE, .offset = AT(faults.noise),
	  .help = "the chance that a byte of data has one bit flipped" },
	{ "noise_all", CHANCE, .offset = AT(faults.noise_all),
	  .help = "the same for every byte: opcodes, arguments and checksums too" },
	{ "cable", CHOICE, AT(faults.unplugged), .choices = "on|off",
	  .help = "off cuts every line" },
	{ "switch", CHOICE, AT(faults.switch_off), .choices = "on|off", NEEDS(PLAYSTATION),
	  .help = "off: the cart is deaf in a game, and has no menu after a reset" },
	{ "hook", CHOICE, AT(faults.hook_off), .choices = "on|off", NEEDS(PLAYSTATION),
	  .help = "off: the game never calls the cart's handler" },
	{ "stall", CHANCE, .offset = AT(faults.stall),
	  .help = "the chance that the PC stalls before an access" },
	{ "stall_ns", NUMBER, AT(faults.stall_ns), .max = 60 * SIM_S, .help = "the longest stall" },
	{ "skew_ns", NUMBER, AT(faults.skew_ns), .max = SIM_MS,
	  .help = "each line that changes, either way, arrives up to this much late" },
	{ "latency_ns", NUMBER, AT(faults.latency_ns), .min = SIM_NOTICE_NS, .max = 60 * SIM_S,
	  .help = "from a change on the pins to the firmware's answer" },
	{ "reset_us", OPTIONAL, AT(faults.reset_us), .max = UINT64_C(1) << 48,
	  .help = "resets the console after this much time" },
	{ "reset_access", OPTIONAL, AT(faults.reset_access), .max = UINT64_C(1) << 48,
	  .help = "resets the console after this many accesses" },
	{ "unplug_access", OPTIONAL, AT(faults.unplug_access), .max = UINT64_C(1) << 48,
	  .help = "pulls the cable after this many accesses" },
	{ "slot1", CHOICE, AT(faults.slots[0]), .choices = CARD_KINDS, NEEDS(PLAYSTATION),
	  .help = "puts a card in slot 1, or pulls it; without a file it is a formatted one" },
	{ "slot2", CHOICE, AT(faults.slots[1]), .choices = CARD_KINDS, NEEDS(PLAYSTATION),
	  .help = "the same for slot 2" },
	{ "pull_after", OPTIONAL, AT(faults.pull_after), .min = 1, .max = UINT32_MAX,
	  NEEDS(PLAYSTATION),
	  .help = "after this many sector writes, the card that took the last is pulled" },
	{ "swap_after", OPTIONAL, AT(faults.swap_after), .min = 1, .max = UINT32_MAX,
	  NEEDS(PLAYSTATION),
	  .help = "after this many sector writes, the slots exchange their cards" },
	{ "bad_sector", OPTIONAL, AT(faults.bad_sector), .max = SIM_SECTORS - 1, NEEDS(PLAYSTATION),
	  .help = "this sector of either card keeps its bytes, and a write to it fails" },
	{ "flaky_sector", OPTIONAL, AT(faults.flaky_sector), .max = SIM_SECTORS - 1,
	  NEEDS(PLAYSTATION),
	  .help = "each read of this sector has another bit wrong, and a bad checksum" },
	{ "worn", OPTIONAL, AT(faults.worn), .max = SIM_FLASH_MAX - 1, NEEDS(FLASH),
	  .help = "the flash byte at this offset keeps its value through programs and erases" },
	{ "worn_tries", OPTIONAL, AT(faults.worn_tries), .min = 1, .max = UINT32_MAX, NEEDS(FLASH),
	  .help = "that byte gives way after this many failures" },
	{ "drop", CHANCE, .offset = AT(faults.drop), NEEDS(CD64),
	  .help = "the chance that the CD64 drops a byte that is written to it" },
	{ "drop_after", OPTIONAL, AT(faults.drop_after), .min = 1, .max = UINT32_MAX, NEEDS(CD64),
	  .help = "the CD64 drops this byte of the data written from now on, counted from 1" },
	{ "drop_ns", NUMBER, AT(faults.drop_ns), .max = 60 * SIM_S, NEEDS(CD64),
	  .help = "how long the CD64 is deaf then" },
	LINE("d0", to_cart[0]),
	LINE("d1", to_cart[1]),
	LINE("d2", to_cart[2]),
	LINE("d3", to_cart[3]),
	LINE("d4", to_cart[4]),
	LINE("d5", to_cart[5]),
	LINE("d6", to_cart[6]),
	LINE("d7", to_cart[7]),
	LINE("sel", to_cart[8]),
	LINE("slct", to_pc[0]),
	LINE("pe", to_pc[1]),
	LINE("busy", to_pc[2]),
	LINE("ack", to_pc[3]),
	READING("cheat_delete", delete_leaves_hole, "shift|hole",
		"44h moves the later rows down, or leaves them"),
	READING("cheat_reply", cheat_reply, "index|count|zero", "what 41h answers"),
	{ "cheat_rows", NUMBER, AT(readings.cheat_rows), .min = 1, .max = SIM_CHEAT_SLOTS,
	  NEEDS(XPLORER), .help = "the size of the stock firmware's cheat table" },
	READING("sector_port", sector_port, "high|low",
		"0Dh and 0Eh take the slot from the high nibble, or from the low bit"),
	READING("events_reply", old_events_reply, "new|all",
		"07h has a reply from 2.005 on, or on 1.091 too"),
	{ "events_ms", NUMBER, AT(readings.events_ms), .max = 60000, NEEDS(XPLORER),
	  .help = "the time that 07h takes" },
	{ "menu_at", NUMBER, AT(readings.menu_at), .min = 0x80010000, .max = 0x801a0000,
	  NEEDS(XPLORER), .help = "where the stock menu begins in RAM" },
	READING("banner", lacks_banner, "on|off",
		"the stand-in flash has the banner that names the release"),
	READING("pro", is_pro, "off|on",
		"2.005 has 1Ah, and 14h in a game, as a Pro 2.14 or 2.20 may"),
	READING("fill", fill_takes_pixel, "colour|pixel", "12h takes 24 bits, or 15"),
	READING("burn_answer", answers_before_burn, "after|before",
		"55h answers after the burn, or says OK and then burns"),
};

const size_t sim_key_count = SIM_COUNT(sim_keys);

_Static_assert(SIM_COUNT(sim_keys) <= SIM_KEYS_MAX, "raise SIM_KEYS_MAX");

void sim_spec_set_defaults(struct sim_spec *spec)
{
	const uint64_t none = SIM_NEVER;

	*spec = (struct sim_spec){
		.adapter = SIM_UNCHANGED,
		.version = SIM_UNCHANGED,
		.start = SIM_UNCHANGED,
		.chips = { SIM_NO_SOCKET, SIM_NO_SOCKET },
		.seed = 1,
		.access_ns = SIM_US,
		.readings = { .cheat_rows = 16 },
		.faults = { .drop_ns = 500 * SIM_MS,
			    .stall_ns = 2 * SIM_MS,
			    .latency_ns = SIM_LATENCY_NS },
	};
	for (size_t i = 0; i < SIM_COUNT(sim_keys); i++) {
		if (sim_keys[i].kind == OPTIONAL)
			memcpy((char *)spec + sim_keys[i].offset, &none, sizeof(none));
	}
}
