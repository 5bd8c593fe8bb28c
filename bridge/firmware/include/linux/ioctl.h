/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The module's uAPI header includes this. The firmware uses none of its ioctl numbers. */
