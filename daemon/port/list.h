/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Every kind of port: PORT_KIND(x) stands for the struct port_ops x_ops. The first that fits a spec
 * gets it. The parallel port takes any spec, so it comes last.
 */
PORT_KIND(sim)
PORT_KIND(mame)
PORT_KIND(usb)
PORT_KIND(gpio)
PORT_KIND(commslink)
PORT_KIND(parport)
