/* Conflicts as the paper resolves them (Algorithm 3), with its gaps closed. doc/paper.md lists those. */
#ifndef PDS_PAPER_H
#define PDS_PAPER_H

#include "resolve/resolve.h"

const pds_resolver *pds_paper_resolver(void);

#endif
