#ifndef PDS_TUNE_H
#define PDS_TUNE_H
#ifdef PDS_TUNING
#include <stdio.h>
#include <stdlib.h>
#define TUNE(name, value)                   \
    ({                                      \
        static int set_;                    \
        static long v_;                     \
        if (__builtin_expect(!set_, 0)) {   \
            const char *e_ = getenv(#name); \
            v_ = e_ ? atol(e_) : -12345;    \
            set_ = 1;                       \
        }                                   \
        v_ == -12345 ? (long)(value) : v_;  \
    })
#else
#define TUNE(name, value) (value)
#endif
#endif
