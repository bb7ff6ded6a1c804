/* PROGRAM ROUNDS [FOLDER]: makes a quick, seeded property test of a fuzz target. Its inputs are
 * the files below FOLDER with a few bytes changed, or random bytes. */
#include "harness/logs/fuzz/fuzzing.h"

#include <stdlib.h>

enum { RANDOM_BYTES = 2048, MOST_CHANGES = 6, LONGEST_RUN = 24 };

static void load_seeds(const char *path, GPtrArray *seeds)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    char *content = NULL;
    gsize length = 0;
    if (folder == NULL) {
        g_assert_true(g_file_get_contents(path, &content, &length, NULL));
        g_ptr_array_add(seeds, g_bytes_new_take(content, length));
        return;
    }
    for (const char *name = g_dir_read_name(folder); name != NULL; name = g_dir_read_name(folder)) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        load_seeds(child, seeds);
    }
}

static int compare_seeds(const void *a, const void *b)
{
    return g_bytes_compare(*(GBytes *const *)a, *(GBytes *const *)b);
}

static guint below(GRand *random, guint limit)
{
    return (guint)g_rand_int_range(random, 0, (gint32)limit);
}

static void mutate(GRand *random, GString *input)
{
    const guint at = below(random, (guint)input->len);
    const guint from = below(random, (guint)input->len);
    const guint run = 1 + below(random, LONGEST_RUN);
    switch (below(random, 4)) {
    case 0:
        input->str[at] = (char)below(random, 256);
        break;
    case 1:
        input->str[at] = input->str[from];
        break;
    case 2:
        g_string_erase(input, at, (gssize)MIN(run, input->len - at));
        break;
    default:
        g_string_insert_len(input, at, input->str + from, (gssize)MIN(run, input->len - from));
    }
}

static GString *next_input(GRand *random, const GPtrArray *seeds)
{
    GString *input = g_string_new(NULL);
    if (seeds->len == 0) {
        while (input->len < RANDOM_BYTES) {
            g_string_append_c(input, (char)below(random, 256));
        }
        return input;
    }
    gsize length = 0;
    const char *seed = g_bytes_get_data(seeds->pdata[below(random, seeds->len)], &length);
    g_string_append_len(input, seed, (gssize)length);
    for (guint changes = below(random, MOST_CHANGES); changes > 0 && input->len > 0; changes--) {
        mutate(random, input);
    }
    return input;
}

int main(int argc, char **argv)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_assert_cmpint(argc, >=, 2);
    if (argc > 2) {
        load_seeds(argv[2], seeds);
        g_assert_cmpuint(seeds->len, >, 0);
        g_ptr_array_sort(seeds, compare_seeds);
    }
    for (long round = strtol(argv[1], NULL, 10); round > 0; round--) {
        g_autoptr(GString) input = next_input(random, seeds);
        LLVMFuzzerTestOneInput((const uint8_t *)input->str, input->len);
    }
    return EXIT_SUCCESS;
}
