// A plugin of qemu for tests/instructions. Between each two calls of main.mark it counts all instructions, and
// those in our assembly, and prints both numbers on a line.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

// Debian does not package qemu-plugin.h, so this declares the little that is needed of it.
struct block;
struct instruction;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*translated)(uint64_t id, struct block *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct block *, void (*run)(unsigned cpu, void *data), int flags, void *data);
size_t qemu_plugin_tb_n_insns(const struct block *);
struct instruction *qemu_plugin_tb_get_insn(const struct block *, size_t index);
const char *qemu_plugin_insn_symbol(const struct instruction *);

int qemu_plugin_version = PLUGIN_VERSION;

// The program runs Go on one thread at a time, so these need no lock.
static size_t all, assembly;
static bool between;

static void count_go(unsigned cpu, void *length) { all += (size_t)length; }

static void count_assembly(unsigned cpu, void *length) {
	all += (size_t)length;
	assembly += (size_t)length;
}

static void mark(unsigned cpu, void *length) {
	if (between) {
		printf("%zu %zu\n", all, assembly);
		fflush(stdout);
	}
	between = !between;
	all = assembly = 0;
}

static void translated(uint64_t id, struct block *block) {
	const char *name = qemu_plugin_insn_symbol(qemu_plugin_tb_get_insn(block, 0));
	void (*run)(unsigned, void *) = count_go;
	if (name && strcmp(name, "main.mark") == 0) {
		run = mark;
	} else if (name && (strstr(name, "NEON") || strstr(name, "Assembly"))) {
		run = count_assembly;
	}
	qemu_plugin_register_vcpu_tb_exec_cb(block, run, 0, (void *)qemu_plugin_tb_n_insns(block));
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
	qemu_plugin_register_vcpu_tb_trans_cb(id, translated);
	return 0;
}
