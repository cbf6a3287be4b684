#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static _Noreturn void fail_io(kk_context *ctx, const char *verb, const char *path, int error) {
    char reason[128] = "unknown error";
    (void)strerror_r(error, reason, sizeof reason);
    kk_fail(ctx, "io", "cannot %s %s: %s", verb, path, reason);
}

static void close_descriptor(void *block) {
    if (*(int *)block >= 0) close(*(int *)block);
}

kk_text kk_file_read(kk_pool *pool, const char *path) {
    kk_context *ctx = pool->ctx;
    int *file = kk_alloc_resource(ctx->scratch, sizeof *file, close_descriptor);
    /* Opening a pipe that nobody writes to would wait for ever. */
    *file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (*file < 0 || fstat(*file, &status) != 0 || fcntl(*file, F_SETFL, 0) != 0)
        fail_io(ctx, "read", path, errno);
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, (double)status.st_size, "bytes in the file");
    kk_text text = kk_text_new(pool);
    char chunk[16384];
    for (ssize_t count; (count = read(*file, chunk, sizeof chunk)) != 0;) {
        if (count < 0 && errno != EINTR) fail_io(ctx, "read", path, errno);
        if (count < 0) {
            kk_poll(ctx);
            continue;
        }
        kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, (double)text.length + (double)count,
                       "bytes in the file");
        kk_text_bytes(&text, chunk, (size_t)count);
        kk_work(ctx, count);
    }
    kk_free(ctx->scratch, file);
    return text;
}

/* Returns 0 or an errno value, and closes the file either way. */
static int write_and_close(int file, const char *bytes, size_t count, bool durable) {
    int error = 0;
    while (count > 0 && !error) {
        ssize_t written = write(file, bytes, count);
        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno != EINTR) {
            error = errno;
        }
    }
    if (!error && durable && fsync(file) != 0 && errno != EINVAL) error = errno;
    if (close(file) != 0 && !error) error = errno;
    return error;
}

/* A device or a pipe cannot be replaced, only written to. */
static int write_in_place(const char *path, const void *bytes, size_t count) {
    int file = open(path, O_WRONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0) return errno;
    (void)fcntl(file, F_SETFL, 0);
    return write_and_close(file, bytes, count, false);
}

static int write_and_rename(const char *path, const struct stat *old, const void *bytes,
                            size_t count) {
    char target[PATH_MAX], draft[PATH_MAX + 48];
    if (old && realpath(path, target)) path = target; /* keep a symbolic link a link */
    if (old && access(path, W_OK) != 0) return errno;
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path) + 1 : 0, file = -1;
    if (folder_length >= PATH_MAX) return ENAMETOOLONG;
    for (int attempt = 0; file < 0; attempt++) {
        (void)snprintf(draft, sizeof draft, "%.*s.kiku-%ld-%d.tmp", folder_length, path,
                       (long)getpid(), attempt);
        file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file < 0 && (errno != EEXIST || attempt == 1000)) return errno;
    }
    if (old) (void)fchmod(file, old->st_mode & 0777);
    int error = write_and_close(file, bytes, count, true);
    if (!error && rename(draft, path) != 0) error = errno;
    if (error) unlink(draft);
    return error;
}

void kk_file_write(kk_context *ctx, const char *path, const void *bytes, size_t count) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    int error = exists && !S_ISREG(old.st_mode)
                    ? write_in_place(path, bytes, count)
                    : write_and_rename(path, exists ? &old : NULL, bytes, count);
    if (error) fail_io(ctx, "write", path, error);
}
