/* The tuned Schwarz preconditioner Msap, in 32 bit. Its fields are stored block by block, so they
 * are not those of dirac32. sap_create, sap_set_kappa and sap_apply are collective. */
#ifndef KERNELS_SAP_H
#define KERNELS_SAP_H

#include "kernels/plain.h"
#include "kernels/sap_parameters.h"

struct sap;
struct packet32;

/* NULL on failure. sap_set_kappa fails where the site-diagonal term has no inverse. */
struct sap *sap_create(const struct background *b, const struct sap_parameters *p,
                       struct failure *why);
void sap_destroy(struct sap *sap);
bool sap_set_kappa(struct sap *sap, double kappa, struct failure *why);

/* A zeroed field, to be released with free(); NULL if memory runs out on this rank. */
struct packet32 *sap_new_field(const struct sap *sap);
void sap_import(const struct sap *sap, const spinor *plain, struct packet32 *field);
void sap_export(const struct sap *sap, const struct packet32 *field, spinor *plain);

/* The layout of a field: its length, and the plain index of each site of each packet. */
int64_t sap_packets(const struct sap *sap);
const int64_t *sap_sites(const struct sap *sap);

/* psi = Msap eta and d_psi = D psi, for three different fields. */
void sap_apply(struct sap *sap, const struct packet32 *eta, struct packet32 *psi,
               struct packet32 *d_psi);

/* The same cycles from the given psi instead of 0: psi += Msap (eta - D psi), and d_psi = D psi.
 * Collective. The white blocks post first, so a global sum must lie between it and earlier cycles.
 */
void sap_improve(struct sap *sap, const struct packet32 *eta, struct packet32 *psi,
                 struct packet32 *d_psi);

/* Changes ncy, and returns what it was. */
int sap_set_cycles(struct sap *sap, int ncy);

#endif
