/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Every firmware: FIRMWARE(x) stands for the struct firmware x_firmware. They are probed in this
 * order, and the first is assumed until one has answered.
 */
FIRMWARE(stock)
FIRMWARE(n00brom)
FIRMWARE(caetla)
FIRMWARE(unirom)
FIRMWARE(xflash)
FIRMWARE(xplorer64)
