/* Input and output go through nameless files, so neither side can block the other, and no signal
 * reaches the host. */
#include "print/program.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>

extern char **environ;

typedef struct {
    FILE *files[2]; /* its input and its output */
    pid_t child;
} job;

static void end_job(void *block) {
    job *own = block;
    if (own->child > 0) {
        kill(own->child, SIGKILL);
        while (waitpid(own->child, NULL, 0) < 0 && errno == EINTR) continue;
    }
    for (int k = 0; k < 2; k++)
        if (own->files[k]) (void)fclose(own->files[k]);
}

static bool start(kk_pool *pool, job *own, const char *const *arguments, const char *setting) {
    KK_LIST(const char *) settings = {0};
    KK_PUSH(pool, settings, setting);
    for (char **entry = environ; entry && *entry; entry++) KK_PUSH(pool, settings, *entry);
    KK_PUSH(pool, settings, NULL);
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) return false;
    pid_t child = 0;
    bool started = posix_spawn_file_actions_adddup2(&actions, fileno(own->files[0]), 0) == 0 &&
                   posix_spawn_file_actions_adddup2(&actions, fileno(own->files[1]), 1) == 0 &&
                   posix_spawn_file_actions_addopen(&actions, 2, "/dev/null", O_WRONLY, 0) == 0 &&
                   posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments,
                                (char *const *)settings.at) == 0;
    posix_spawn_file_actions_destroy(&actions);
    if (started) own->child = child;
    return started;
}

/* A host that reaps its own children leaves no status; then the output must speak. */
static bool finish(kk_context *ctx, job *own) {
    const struct timespec pause = {0, 2000000};
    int status = 0;
    while (waitpid(own->child, &status, WNOHANG) == 0) {
        kk_poll(ctx);
        nanosleep(&pause, NULL);
    }
    own->child = 0;
    return status == 0;
}

bool kk_run_program(const char *const *arguments, const char *setting, const kk_text *input,
                    kk_text *output) {
    kk_pool *pool = kk_scratch(output->pool->ctx);
    job *own = kk_alloc_resource(pool, sizeof *own, end_job);
    for (int k = 0; k < 2; k++) own->files[k] = tmpfile();
    bool done = own->files[0] && own->files[1] &&
                fwrite(input->at, 1, input->length, own->files[0]) == input->length &&
                fseek(own->files[0], 0, SEEK_SET) == 0 && start(pool, own, arguments, setting) &&
                finish(pool->ctx, own) && fseek(own->files[1], 0, SEEK_SET) == 0;
    char buffer[4096];
    for (size_t count; done && (count = fread(buffer, 1, sizeof buffer, own->files[1])) > 0;)
        kk_text_bytes(output, buffer, count);
    kk_pool_free(pool);
    return done;
}
