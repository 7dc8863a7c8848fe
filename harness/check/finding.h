/* The lines that `schwarzbench check` prints: one for each thing that a study needs. */
#ifndef HARNESS_CHECK_FINDING_H
#define HARNESS_CHECK_FINDING_H

enum grade {
    GRADE_OK,
    GRADE_SKIPPED, /* it does not apply, or an earlier failure hides it */
    GRADE_WARNING, /* a study would run, and its timings would hold */
    GRADE_FAILED,
    GRADES,
};

struct findings {
    int count[GRADES];
};

/* Prints the line at once. Its text says what was seen, and then the mend. */
void finding(struct findings *findings, enum grade grade, const char *subject, const char *format,
             ...) __attribute__((format(printf, 4, 5)));

/* Prints and counts the findings among the lines that a batch job has written. */
void findings_take_over(struct findings *findings, const char *lines);

#endif
