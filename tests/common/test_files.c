/* Folders and whole files. tests/gaugefile/mpi_write.c tries drafts on other file systems. */
#include "tests/common/unit.h"

#include "common/draft.h"
#include "common/folder.h"

#include <stdlib.h>
#include <unistd.h>

static int enter_new_folder(void **state)
{
    static char folder[] = "/tmp/schwarzbench-files-XXXXXX";
    *state = mkdtemp(folder);
    return *state ? chdir(folder) : -1;
}

/* Fails if a test has left anything. */
static int remove_folder(void **state)
{
    return chdir("/") || rmdir(*state);
}

TEST(folders_are_made_with_their_parents)
{
    struct failure why = {0};
    assert_true(folder_make("a//b c/", &why) && is_folder("a/b c"));
    assert_true(folder_make("a", &why));

    assert_true(draft_save("a/file", "", 0, &why));
    assert_false(is_folder("a/file") || folder_make("a/file/d", &why));
    assert_int_equal(why.status, STATUS_USAGE);
    assert_contains(why.message, "a/file: a file has that name");
    assert_false(unlink("a/file") || rmdir("a/b c") || rmdir("a"));
}

TEST(saving_replaces_a_file_but_no_folder)
{
    struct failure why = {0};
    assert_true(draft_save("file", "longer", 6, &why) && draft_save("file", "new", 3, &why));
    char text[8] = "";
    FILE *const file = fopen("file", "r");
    assert_true(file && fgets(text, sizeof text, file) && fclose(file) == 0);
    assert_string_equal(text, "new");
    assert_false(unlink("file"));

    assert_false(draft_save(".", "new", 3, &why));
    assert_contains(why.message, "is a folder");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(folders_are_made_with_their_parents),
        cmocka_unit_test(saving_replaces_a_file_but_no_folder),
    };
    return cmocka_run_group_tests(tests, enter_new_folder, remove_folder);
}
