/* Tells a shell what may come next on a command line, from the tables of flags and keys.
 * tools/completion.bash asks through `amerta-mpi --complete WORD...`. */
#ifndef AMERTA_CLI_COMPLETION_H
#define AMERTA_CLI_COMPLETION_H

/* `words` follow the program's name, without their quotes. There is at least one, and the last is
 * being typed. Prints a line for each offer, and nothing after a mistake in the earlier words:
 *   word TEXT        the last word may become TEXT
 *   folder N         from its character N on, counting from 0, it is the path of a folder
 *   file N [ENDING]  likewise of a file, whose name usually has this ending
 * It needs no MPI, and opens no file. */
void completion_print(int count, char **words);

#endif
