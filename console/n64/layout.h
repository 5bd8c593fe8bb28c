/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where each program for the N64 lies: NAME_BASE in KSEG0, and NAME_ROOM with its variables. */
#ifndef CONSOLE_N64_LAYOUT_H
#define CONSOLE_N64_LAYOUT_H

#endif
