#include "tests/common/unit.h"

#include "tests/bench/imitation.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

void imitation_write(const struct imitation *folder, struct file file)
{
    char path[512];
    snprintf(path, sizeof path, "%s/%s", folder->root, file.path);
    for (char *slash = strchr(path + strlen(folder->root) + 1, '/'); slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *const out = fopen(path, "w");
    assert_true(out && fputs(file.text, out) >= 0 && fclose(out) == 0);
}

struct imitation imitation_create(const struct file *files)
{
    struct imitation folder = {"/tmp/schwarzbench-system-XXXXXX"};
    assert_non_null(mkdtemp(folder.root));
    for (; files->path; files++)
        imitation_write(&folder, *files);
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

void imitation_remove(const struct imitation *folder)
{
    nftw(folder->root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}
