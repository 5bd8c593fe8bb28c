# SPDX-License-Identifier: GPL-2.0-or-later
ARCHIVES += $(B)/libwire.a
$(B)/libwire.a: $(call objects,wire/*.c)
