#include "reports/destination.h"

#include "reports/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, LONGEST_SIGNATURE = 16 };

/* Follows symbolic links, even to a file that is yet to be made. It stops at the links in /proc,
 * which stand for open files and not for names. */
static char *resolve(const char *path)
{
    char *current = g_strdup(path);
    for (unsigned links = 0; links < MOST_LINKS; links++) {
        g_autofree char *folder = g_path_get_dirname(current);
        g_autofree char *name = g_path_get_basename(current);
        g_autofree char *real = realpath(folder, NULL);
        if (real == NULL) {
            break;
        }
        g_free(current);
        current = g_build_filename(real, name, NULL);
        g_autofree char *target = g_file_read_link(current, NULL);
        if (target == NULL || g_str_has_prefix(current, "/proc/")) {
            break;
        }
        g_free(current);
        current =
            g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(real, target, NULL);
    }
    return current;
}

static bool is_written_in_place(const char *resolved)
{
    struct stat status;
    return lstat(resolved, &status) == 0 && !S_ISREG(status.st_mode);
}

bool destination_is_stdout(const char *path)
{
    g_autofree char *resolved = resolve(path);
    g_autofree char *own = resolve("/proc/self/fd/1");
    return strcmp(path, "-") == 0 || strcmp(resolved, own) == 0;
}

bool destinations_clash(const char *first, const char *second)
{
    g_autofree char *a = resolve(first);
    g_autofree char *b = resolve(second);
    return (destination_is_stdout(first) && destination_is_stdout(second)) ||
           (strcmp(a, b) == 0 && strcmp(a, "/dev/null") != 0);
}

/* False unless it is a regular file, as nothing is lost by writing to a device or a FIFO. */
static bool stat_regular(const char *path, int stream, struct stat *status)
{
    const int problem = strcmp(path, "-") == 0 ? fstat(stream, status) : stat(path, status);
    return problem == 0 && S_ISREG(status->st_mode);
}

static bool same_suffix(const char *first, const char *second)
{
    const char *suffix = strrchr(first, '.');
    return suffix != NULL && strchr(suffix, '/') == NULL && g_str_has_suffix(second, suffix);
}

/* An empty file has nothing to lose. */
static bool holds_something_else(const char *path, const char *signature)
{
    char start[LONGEST_SIGNATURE + 1] = {0};
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return false;
    }
    const size_t length = fread(start, 1, LONGEST_SIGNATURE, file);
    fclose(file);
    return length > 0 && !g_str_has_prefix(start, signature);
}

bool destination_spares(const char *path, file_format format, const GPtrArray *inputs,
                        GError **error)
{
    struct stat output;
    if (!stat_regular(path, STDOUT_FILENO, &output)) {
        return true;
    }
    const char *alike = NULL;
    for (guint i = 0; i < inputs->len; i++) {
        const char *name = inputs->pdata[i];
        struct stat input;
        if (!stat_regular(name, STDIN_FILENO, &input)) {
            continue;
        }
        if (input.st_dev == output.st_dev && input.st_ino == output.st_ino) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                        "'%s' is an input of this command, which would overwrite it", path);
            return false;
        }
        alike = same_suffix(path, name) ? name : alike;
    }
    if (alike != NULL && !g_str_has_suffix(path, format.suffix) &&
        holds_something_else(path, format.signature)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "'%s' looks like an input, as '%s' is one, and this command would overwrite "
                    "it; name another file, or remove that one first",
                    path, alike);
        return false;
    }
    return true;
}

/* The helpers below return 0 or an errno value. */
static bool succeeded(int problem, const char *path, GError **error)
{
    if (problem != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "cannot write '%s': %s", path,
                    g_strerror(problem));
    }
    return problem == 0;
}

static char *temporary_beside(const char *resolved)
{
    g_autofree char *folder = g_path_get_dirname(resolved);
    return g_build_filename(folder, ".lccspec-XXXXXX", NULL);
}

static int check_path(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode)) {
            return EISDIR;
        }
        if (access(path, W_OK) != 0) {
            return errno;
        }
    } else if (errno != ENOENT || *path == '\0' || g_str_has_suffix(path, "/")) {
        return errno;
    }
    g_autofree char *resolved = resolve(path);
    if (is_written_in_place(resolved)) {
        return 0;
    }
    g_autofree char *temporary = temporary_beside(resolved);
    const int file = g_mkstemp(temporary);
    if (file < 0) {
        return errno;
    }
    close(file);
    unlink(temporary);
    return 0;
}

bool destination_check(const char *path, GError **error)
{
    return destination_is_stdout(path) || succeeded(check_path(path), path, error);
}

static int write_all(int file, const GString *content)
{
    for (size_t done = 0; done < content->len;) {
        const ssize_t written = write(file, content->str + done, content->len - done);
        if (written < 0 && errno != EINTR) {
            return errno;
        }
        done += (size_t)MAX(written, 0);
    }
    return 0;
}

static int write_in_place(const char *resolved, const GString *content)
{
    const int file = open(resolved, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
    if (file < 0) {
        return errno;
    }
    const int problem = write_all(file, content);
    return close(file) != 0 && problem == 0 ? errno : problem;
}

static int replace(const char *resolved, const GString *content)
{
    g_autofree char *temporary = temporary_beside(resolved);
    const int file = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (file < 0) {
        return errno;
    }
    struct stat old;
    if (stat(resolved, &old) == 0) {
        fchmod(file, old.st_mode & 0777);
    }
    int problem = write_all(file, content);
    if (problem == 0 && fsync(file) != 0 && errno != EINVAL) {
        problem = errno;
    }
    if (close(file) != 0 && problem == 0) {
        problem = errno;
    }
    if (problem == 0 && rename(temporary, resolved) != 0) {
        problem = errno;
    }
    if (problem != 0) {
        unlink(temporary);
    }
    return problem;
}

bool destination_write(const char *path, const GString *content, GError **error)
{
    if (destination_is_stdout(path)) {
        fflush(stdout);
        return succeeded(write_all(STDOUT_FILENO, content), path, error);
    }
    g_autofree char *resolved = resolve(path);
    return succeeded(is_written_in_place(resolved) ? write_in_place(resolved, content)
                                                   : replace(resolved, content),
                     path, error);
}
