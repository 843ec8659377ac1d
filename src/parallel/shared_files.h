#ifndef AMERTA_PARALLEL_SHARED_FILES_H
#define AMERTA_PARALLEL_SHARED_FILES_H

#include "input/text_file.h"
#include "parallel/team.h"

/* Input that rank 0 reads and broadcasts: all ranks see the same bytes, and the file system sees
 * one reader. It makes a Draft's calls collective. The team must outlive it. */
FileSource shared_files(const Team *team);

#endif
