; SPDX-License-Identifier: GPL-2.0-or-later
libxplorer(3)

# NAME

libxplorer - talk to a console's cheat cartridge through xplorerd

# SYNOPSIS

```
#include <xplorer.h>

cc program.c $(pkg-config --cflags --libs xplorer)
```

# DESCRIPTION

@INCLUDE@

# SEE ALSO

*xplorer*(1), *xplorerd*(8)

The manual's folder _examples_ has two whole programs.
