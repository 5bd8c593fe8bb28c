/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ports that the user chose: the module's parport= option, also where there is no module. */
#ifndef DAEMON_BASE_CHOSEN_PORTS_H
#define DAEMON_BASE_CHOSEN_PORTS_H

/* The port that stands in while none is chosen: /dev/xplorer0, which only a choice can make. */
#define UNCHOSEN_PORT "unchosen"

#define CHOOSE_HINT "`xplorer-port` lists the ports, and `sudo xplorer-port N` chooses the cart's."

/* Stores up to @room port numbers from modprobe's configuration, and returns how many. */
unsigned int chosen_ports(unsigned int *numbers, unsigned int room);

#endif
