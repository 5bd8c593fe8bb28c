/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ports that the user chose: the module's parport= option, also where there is no module. */
#ifndef DAEMON_BASE_CHOSEN_PORTS_H
#define DAEMON_BASE_CHOSEN_PORTS_H

/* The port while none is chosen. It opens /dev/xplorer0, which appears once one is. */
#define UNCHOSEN_PORT "unchosen"

#define CHOOSE_HINT "`xplorer-port` lists the ports, and `sudo xplorer-port N` chooses the cart's."

/* Stores up to @room port numbers from modprobe's configuration, and returns how many. */
unsigned int chosen_ports(unsigned int *numbers, unsigned int room);

#endif
