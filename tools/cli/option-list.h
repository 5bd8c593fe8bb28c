/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Every option, as ROW(id, name, value, summary). @value is how the help goes on after the name:
 * "" for none, " WORD" for one that is needed, "[=WORD]" for one that is not. Rows of different
 * commands may share a name, if they agree on that.
 */

/* clang-format off */
ROW(SOCKET, "socket", " PATH", "where xplorerd listens; also $XPLORER_SOCKET")
ROW(SIM, "sim", "[=SPEC]", "use a simulated console, for this one command")
ROW(CART, "cart", " N", "which of the daemon's carts, from 0")
ROW(METHOD, "method", " METHOD", "auto, stock (the cart's code) or helper (ours, faster)")
ROW(SYMBOLS, "symbols", " FILE", "names for addresses: an ELF, a .SYM or a linker's map")
ROW(JSON, "json", "", "print the result or the error as JSON")
ROW(HELP, "help", "", "explain the tool, or a command")
ROW(VERSION, "version", "", "print the version")
/* Those above go with any command. */

ROW(AFTER_RESET, "after-reset", "", "tell the daemon that you have reset the console")
ROW(REPORT, "report", " FILE", "also write a report on your cart, to send to us")
ROW(WAIT, "wait", "", "wait for the console to come on and boot")
ROW(PRE_BOOT, "pre-boot", "", "reboot, and start before the BIOS vectors exist")
ROW(RUN_AT, "at", " ADDR", "load the file there as bare code, and start it")
ROW(LIBPS, "libps", " FILE", "load the Net Yaroze's LIBPS.EXE too, and set it up")
ROW(HARD, "hard", "", "pull the reset line of a FiveWire cable")
ROW(VERIFY, "verify", "", "read back and compare: the checksum omits the address")
ROW(U8, "u8", "", "the value is one byte")
ROW(U16, "u16", "", "the value is a halfword, in the console's byte order")
ROW(U32, "u32", "", "the value is a word, in the console's byte order")
ROW(CYCLE, "cycle", " CYCLE", "read by rx, rxfast (the default) or rxfaster")
ROW(INTERVAL, "interval", " MS", "time between reads: 100 unless given, 10 at least")
ROW(EVENT_COUNT, "count", " N", "end after N values, or without ADDR after N events")

/* Memory cards and the screen */
ROW(DELETED, "deleted", "", "look at deleted saves that can be recovered")
ROW(ALL_SAVES, "all", "", "every save, each to a file in FOLDER")
ROW(SAVE_NAME, "name", " NAME", "the name that the save gets")
ROW(REPLACE, "replace", "", "delete a save of the same name")
ROW(ICON, "icon", " PNG", "write the save's icon there")
ROW(CARD_FORMAT, "format", " FORMAT", "the format to write, whatever the file's name")
ROW(CARD_FORCE, "force", "", "read a damaged card; write by a method that is unproven")
ROW(AREA, "area", " X,Y[,W,H]", "the corner in video memory, and the size in pixels")
ROW(DEPTH, "depth", " BITS", "15 or 24 bits a pixel")
ROW(VRAM_RAW, "raw", "", "the cells as they are, two bytes each, and no PNG")

/* Flash */
ROW(DRY_RUN, "dry-run", "", "show the plan, and change nothing")
ROW(BURN, "burn", " OPCODE", "of --method stock: 55 (the default), or c7 on 4.x")
ROW(FLASH_FORCE, "force", "", "write a cut image, or by a method that is unproven")

/* Cheats */
ROW(FAMILY, "family", " FAMILY", "xplorer[64], gameshark[64], caetla, duckstation, saturn")
ROW(GAME, "game", " TEXT", "only the cheats of games with TEXT in their name")
ROW(VALUE, "value", " HEX[,HEX]", "what goes into blanks such as ????")
ROW(KEY, "key", " KEY", "4, 5 (the default), 6 or 7")
ROW(TO, "to", " FAMILY", "xplorer[64], gameshark[64], caetla or duckstation")
ROW(ALL, "all", "", "every cheat")
ROW(CHEAT_NAME, "name", " NAME", "what to call the codes on the command line")
ROW(ONCE, "once", "", "apply the codes now, and keep nothing")
ROW(LIST_REPLACE, "replace", "", "overwrite a file that this command did not write")
ROW(CODE_NAME, "name", " NAME", "the title of the cheat")
ROW(APPEND, "append", " FILE", "also add the cheat to that list, or begin one")
ROW(BITS, "bits", " BITS", "the size of the value: 8, 16 (the default) or 32")
ROW(HIT_COUNT, "count", " N", "show the first N hits, not 100")
ROW(SEARCH_FILE, "file", " FILE", "keep the search there, not in ~/.local/state/xplorer")

/* Debugging */
ROW(DEBUG, "debug", "", "stop at the entry point, for `xplorer gdb`")
ROW(STAY, "stay", "", "leave the monitor, so that the next run needs no reset")
ROW(TTY, "tty", "", "be the program's terminal")
ROW(RUN_WATCH, "watch", "", "run the file again whenever it changes")
ROW(FILES, "files", " FOLDER", "serve the program's PCdrv calls from there")
ROW(WRITABLE, "writable", "", "let it create and change files there")
ROW(FOLLOW, "follow", "", "stay after the program's end, for the next")
ROW(GDB_PORT, "port", " N", "wait for GDB on this port of 127.0.0.1; 0 picks one")
ROW(READS, "reads", "", "show who reads it, and not who writes")
ROW(TRACE_COUNT, "count", " N", "end after N hits")
ROW(PROFILE_OUTPUT, "output", " FILE", "also write the profile there, for speedscope")

ROW(YES, "yes", "", "go ahead without asking")
/* clang-format on */
