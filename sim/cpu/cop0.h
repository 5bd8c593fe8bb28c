/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The system coprocessor: exceptions and the debug breakpoints. */
#ifndef SIM_CPU_COP0_H
#define SIM_CPU_COP0_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

enum sim_cop0_register {
	SIM_BPC = 3,
	SIM_BDA = 5,
	SIM_TAR,
	SIM_DCIC,
	SIM_BADA,
	SIM_BDAM,
	SIM_BPCM = 11,
	SIM_SR,
	SIM_CAUSE,
	SIM_EPC,
	SIM_PRID,
};

enum sim_exception {
	SIM_EXC_INTERRUPT,
	SIM_EXC_LOAD_ADDRESS = 4,
	SIM_EXC_STORE_ADDRESS,
	SIM_EXC_FETCH_BUS,
	SIM_EXC_DATA_BUS,
	SIM_EXC_SYSCALL,
	SIM_EXC_BREAK,
	SIM_EXC_RESERVED,
	SIM_EXC_COPROCESSOR,
	SIM_EXC_OVERFLOW,
};

#define SIM_SR_IEC 0x00000001u
#define SIM_SR_KUC 0x00000002u
#define SIM_SR_IEP 0x00000004u
#define SIM_SR_IM2 0x00000400u
#define SIM_SR_ISC 0x00010000u
#define SIM_SR_BEV 0x00400000u
#define SIM_SR_CU0 0x10000000u
#define SIM_SR_CU2 0x40000000u

#define SIM_CAUSE_IP2	   0x00000400u
#define SIM_CAUSE_PENDING  0x0000ff00u
#define SIM_CAUSE_CE_SHIFT 28
#define SIM_CAUSE_BT	   0x40000000u
#define SIM_CAUSE_BD	   0x80000000u

#define SIM_DCIC_ENABLE 0x00800000u

#define SIM_DEBUG_VECTOR   0x80000040u
#define SIM_GENERAL_VECTOR 0x80000080u

/* Returns false for a register that does not exist. */
bool sim_cop0_read(const struct sim *sim, unsigned int number, uint32_t *value);
void sim_cop0_write(struct sim *sim, unsigned int number, uint32_t value);

/* A firmware aims the code and the data breakpoint at one address. */
void sim_cop0_set_breakpoint(struct sim *sim, uint32_t addr, uint32_t code_mask, uint32_t data_mask,
			     uint32_t dcic);

/* The instruction at pc does not finish. */
void sim_cop0_raise(struct sim *sim, enum sim_exception code);

/* These raise the exception that they find. */
bool sim_cop0_may_access(struct sim *sim, uint32_t addr, unsigned int align,
			 enum sim_exception code);
bool sim_cop0_breaks_on_fetch(struct sim *sim);
bool sim_cop0_breaks_on_data(struct sim *sim, uint32_t addr, bool writes);

/* SR after RFE. */
static inline uint32_t sim_cop0_popped(uint32_t sr)
{
	return (sr & ~0xfu) | (sr >> 2 & 0xf);
}

#endif
