// SPDX-License-Identifier: CC0-1.0
/* A first PlayStation program. `xplorer run --tty hello.elf` shows what it prints. */

/* The BIOS has it. start.S calls it there, and so does PSn00bSDK. */
int printf(const char *format, ...);

static int square(int number)
{
	return number * number;
}

int main(void)
{
	printf("Hello from the PlayStation\n");
	for (int i = 1; i <= 3; i++)
		printf("%d squared is %d\n", i, square(i));

	return 0;
}
