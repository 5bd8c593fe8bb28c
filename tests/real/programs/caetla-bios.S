/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The least BIOS that Caetla starts on, and a game for it to load. Its calls go through tables at
 * the retail addresses, which Caetla hooks. Most of them return -1 and do nothing.
 */
#define BIOS	     0xbfc00000
#define CAETLA_ENTRY 0x1f00023c
#define I_STAT	     0x1f801070

#define A_TABLE	     0x200
#define C_TABLE	     0x674
#define B_TABLE	     0x874
#define TABLES_END   0xa00
#define BLOCKS	     0xa000e000

/* The control block of standard output, and that of its device, the first of ten empty ones. */
#define FILES	    0xa0008648
#define STDOUT	    (FILES + 0x2c)
#define FILE_BUFFER 0x08
#define FILE_LENGTH 0x0c
#define FILE_DEVICE 0x1c
#define TERMINAL    0xa0006ee0
#define IN_OUT	    0x18
#define OUT	    2

/* For the rig, which stands in for the pad driver. */
#define PAD_BUFFER_POINTER 0x70

/* The game counts its frames here. */
#define GAME_FRAMES 0x80010000

#ifndef BOOT_FRAMES
#define BOOT_FRAMES 60
#endif

/* Caetla knows a BIOS by the sum and the xor of the words from 6000h to 6FFFh. */
#define RETAIL_SUM 0x0b8af1c9
#define RETAIL_XOR 0x051ad5ff

.macro put value, address
	la	$t0, \value
	sw	$t0, \address
.endm

.macro await_frame
1:	lw	$t0, I_STAT
	beqz	$t0, 1b
.endm

.macro returns size
	.rept	(\size) / 8
	jr	$ra
	 nop
	.endr
.endm

	.set	noreorder
	.globl	start
start:	j	reset
	 nop

	/* Caetla calls a dozen of the retail BIOS's inner functions by their addresses. */
	returns	0x5ff8
	.word	RETAIL_XOR, (RETAIL_SUM - RETAIL_XOR) / 2, (RETAIL_SUM - RETAIL_XOR) / 2
	.org	0x7000
	returns	0x1000

	/* The rig goes on here after an rfe. */
	.org	0x8000
	nop
	jr	$k0
	 nop

.macro vector table
	sll	$t1, 2
	lw	$t0, \table($t1)
	jr	$t0
	 nop
.endm

vectors:
	vector	A_TABLE
	vector	B_TABLE
	vector	C_TABLE
vectors_end:

/* Unicorn's CPU has a TLB. This entry maps 512 MB from \page on, to the same from \frame on. */
.macro map index, page, frame
	li	$t0, \index
	mtc0	$t0, $0
	li	$t0, 0x1fffe000
	mtc0	$t0, $5
	li	$t0, \page
	mtc0	$t0, $10
	li	$t0, \frame >> 6 | 0x17
	mtc0	$t0, $2
	li	$t0, (\frame + 0x10000000) >> 6 | 0x17
	mtc0	$t0, $3
	tlbwi
.endm

	.set	reorder
reset:	map	0, 0, 0
	map	1, 0xe0000000, 0xe0000000
	li	$sp, 0x801fff00

	li	$t0, 0
1:	sw	$zero, ($t0)
	addiu	$t0, 4
	bne	$t0, 0x10000, 1b

	li	$t1, BOOT_FRAMES
2:	await_frame
	sw	$zero, I_STAT
	addiu	$t1, -1
	bnez	$t1, 2b

	jal	install_vectors

	la	$t0, tables
	li	$t1, A_TABLE
1:	lw	$t2, ($t0)
	sw	$t2, ($t1)
	addiu	$t0, 4
	addiu	$t1, 4
	bne	$t1, TABLES_END, 1b

	/* The interrupt chains, the process, the threads and the events: where they are, and their sizes. */
	put	BLOCKS, 0x100
	put	0x20, 0x104
	put	BLOCKS + 0x20, 0x108
	put	BLOCKS + 0x200, 0x110
	put	0xc0, 0x114
	put	BLOCKS + 0x40, 0x120
	put	0x1c0, 0x124
	put	FILES, 0x140
	put	TERMINAL, 0x150
	put	0x320, 0x154
	put	TERMINAL, STDOUT + FILE_DEVICE

	li	$t0, CAETLA_ENTRY
	jalr	$t0
1:	b	1b

install_vectors:
	la	$t0, vectors
	li	$t1, 0xa0
1:	lw	$t2, ($t0)
	sw	$t2, ($t1)
	addiu	$t0, 4
	addiu	$t1, 4
	bne	$t1, 0xd0, 1b
	jr	$ra

get_b_table:
	li	$v0, B_TABLE
	jr	$ra

get_c_table:
	li	$v0, C_TABLE
	jr	$ra

start_pad:
	sw	$a1, PAD_BUFFER_POINTER
	jr	$ra

write:	sw	$a1, STDOUT + FILE_BUFFER
	sw	$a2, STDOUT + FILE_LENGTH
	li	$a0, STDOUT
	li	$a1, OUT
	lw	$t0, TERMINAL + IN_OUT
	beqz	$t0, 1f
	jr	$t0
1:	jr	$ra

load:	put	game, 0($a1)
	li	$v0, 1
	jr	$ra

exec:	sw	$zero, PAD_BUFFER_POINTER
	lw	$t0, 32($a0)
	beqz	$t0, 1f
	move	$sp, $t0
1:	lw	$gp, 4($a0)
	lw	$t0, 0($a0)
	jr	$t0

/* It keeps no register, so a jump to the vector does for an interrupt, and to here for its end. */
game:	li	$sp, 0x801fff00
	await_frame
	lw	$t0, GAME_FRAMES
	addiu	$t0, 1
	sw	$t0, GAME_FRAMES
	li	$t0, 0x80000080
	jr	$t0

/* It calls the first function of each element in the first interrupt chain. */
handle_vblank:
	lw	$s0, 0x100
1:	lw	$s0, ($s0)
	beqz	$s0, 2f
	lw	$t0, 8($s0)
	jalr	$t0
	b	1b
2:	sw	$zero, I_STAT
	li	$t1, 0x17
	li	$t0, 0xb0
	jr	$t0

/* As in a real BIOS, each function has an address of its own, and the ROM has all three tables. */
	.set	noreorder
nothing:
	.rept	(TABLES_END - A_TABLE) / 4
	jr	$ra
	 li	$v0, -1
	.endr

/* Puts \function at \address of the tables, behind as many that do nothing as it takes. */
	.set	next, A_TABLE
.macro entry address, function
	.rept	(\address - next) / 4
	.word	nothing + 2 * (next - A_TABLE)
	.set	next, next + 4
	.endr
	.word	\function
	.set	next, next + 4
.endm

tables:	entry	(A_TABLE + 4 * 0x03), write
	entry	(A_TABLE + 4 * 0x42), load
	entry	(A_TABLE + 4 * 0x43), exec
	entry	(A_TABLE + 4 * 0x45), install_vectors
	entry	(C_TABLE + 4 * 0x06), handle_vblank
	entry	(B_TABLE + 4 * 0x15), start_pad
	entry	(B_TABLE + 4 * 0x17), game
	entry	(B_TABLE + 4 * 0x56), get_c_table
	entry	(B_TABLE + 4 * 0x57), get_b_table
	entry	(TABLES_END - 4), nothing
