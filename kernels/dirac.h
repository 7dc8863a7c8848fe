/* The tuned Wilson-Dirac operator D and its even-odd form Dhat, eq. (4.2), in 64 and in 32 bit.
 * create, set_kappa, apply and dhat are collective. */
#ifndef KERNELS_DIRAC_H
#define KERNELS_DIRAC_H

#include "kernels/plain.h"

struct dirac64;
struct dirac32;

/* A field is an array of packets: those of the even sites, then those of the odd ones. */
struct packet64;
struct packet32;

/* NULL on failure. set_kappa fails where the site-diagonal term has no inverse. */
struct dirac64 *dirac64_create(const struct background *b, struct failure *why);
void dirac64_destroy(struct dirac64 *d);
bool dirac64_set_kappa(struct dirac64 *d, double kappa, struct failure *why);

/* A zeroed field, to be released with free(); NULL if memory runs out on this rank. */
struct packet64 *dirac64_new_field(const struct dirac64 *d);
void dirac64_import(const struct dirac64 *d, const spinor *plain, struct packet64 *field);
void dirac64_export(const struct dirac64 *d, const struct packet64 *field, spinor *plain);

/* out = D in; and out = Dhat in, which touches the even sites only. `in` and `out` differ. */
void dirac64_apply(struct dirac64 *d, const struct packet64 *in, struct packet64 *out);
void dirac64_dhat(struct dirac64 *d, const struct packet64 *in, struct packet64 *out);

struct dirac32 *dirac32_create(const struct background *b, struct failure *why);
void dirac32_destroy(struct dirac32 *d);
bool dirac32_set_kappa(struct dirac32 *d, double kappa, struct failure *why);
struct packet32 *dirac32_new_field(const struct dirac32 *d);
void dirac32_import(const struct dirac32 *d, const spinor *plain, struct packet32 *field);
void dirac32_export(const struct dirac32 *d, const struct packet32 *field, spinor *plain);
void dirac32_apply(struct dirac32 *d, const struct packet32 *in, struct packet32 *out);
void dirac32_dhat(struct dirac32 *d, const struct packet32 *in, struct packet32 *out);

#endif
