# SPDX-License-Identifier: GPL-2.0-or-later
obj-m := xplorer.o
xplorer-y := kmod/main.o kmod/file.o kmod/capture.o kmod/suspend.o kmod/sysfs.o
xplorer-y += wire/batch.o wire/burst.o wire/clocked.o wire/exchange.o wire/keyed.o
xplorer-y += wire/pins.o wire/stock.o
ccflags-y := -I$(src)
