/* A requirement joins a cause if half of its failures look like failures that are there already.
 * One that many scenarios check in passing may fail for two bugs at once, so those come last, and
 * joining never ties two causes together. */
#include "harness/judge/group.h"

#include "harness/judge/recorded.h"
#include "harness/judge/symptoms.h"

/* A bug that shows in more scenarios than this says little about any one of them. */
enum { MOST_TELLING_SCENARIOS = 60, FEW_SCENARIOS = 12 };

/* How directly a finding names the bug. */
typedef enum { SHOWS_BAD_FRAME, SHOWS_BROKEN_RULE, SHOWS_FAILED_STEP } directness;

/* The failures of one requirement, or those of one scenario that cite none. */
typedef struct {
    const char *requirement;
    const result_scenario *witness;
    GPtrArray *sights;   /* a GArray of symptoms for each finding */
    GHashTable *records; /* the scenarios that have them */
    directness directness;
    bool covered;
    guint order;
} breach;

typedef struct {
    GPtrArray *breaches;
    GHashTable *symptoms;
    GHashTable *records;
} cluster;

static void breach_free(void *data)
{
    breach *self = data;
    g_ptr_array_unref(self->sights);
    g_hash_table_unref(self->records);
    g_free(self);
}

static void cluster_free(void *data)
{
    cluster *self = data;
    g_ptr_array_unref(self->breaches);
    g_hash_table_unref(self->symptoms);
    g_hash_table_unref(self->records);
    g_free(self);
}

static breach *breach_for(GPtrArray *breaches, const result_scenario *record, const char *cited)
{
    for (guint i = 0; i < breaches->len; i++) {
        breach *known = breaches->pdata[i];
        if (g_strcmp0(known->requirement, cited) == 0 &&
            (cited != NULL || known->witness == record)) {
            return known;
        }
    }
    breach *fresh = g_new(breach, 1);
    *fresh = (breach){.requirement = cited,
                      .witness = record,
                      .sights = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                      .records = g_hash_table_new(NULL, NULL),
                      .directness = SHOWS_FAILED_STEP,
                      .order = breaches->len};
    g_ptr_array_add(breaches, fresh);
    return fresh;
}

static void add_sight(breach *self, const result_scenario *record, const result_finding *finding)
{
    const bool alone = finding->cause == NO_FRAME && finding->frame != NO_FRAME;
    const directness own = finding->source == SOURCE_SCENARIO ? SHOWS_FAILED_STEP
                           : alone                            ? SHOWS_BAD_FRAME
                                                              : SHOWS_BROKEN_RULE;
    self->directness = MIN(self->directness, own);
    self->witness = finding->covered && !self->covered ? record : self->witness;
    self->covered |= finding->covered;
    g_ptr_array_add(self->sights, symptoms_of(record, finding));
    g_hash_table_add(self->records, (void *)record);
}

static bool has_cause(const run_result *result, const result_scenario *record, const char *cited)
{
    for (guint i = 0; i < result->causes->len && cited == NULL; i++) {
        const result_cause *cause = result->causes->pdata[i];
        if (cause->requirement == NULL && g_strcmp0(cause->scenario, record->id) == 0) {
            return true;
        }
    }
    return result_cause_of(result, cited) != NULL;
}

static GPtrArray *breaches_of(const run_result *result)
{
    GPtrArray *breaches = g_ptr_array_new_with_free_func(breach_free);
    for (guint i = 0; i < result->scenarios->len; i++) {
        const result_scenario *record = result->scenarios->pdata[i];
        for (guint k = 0; k < record->findings->len; k++) {
            const result_finding *finding = recorded_finding(record, k);
            if (finding->verdict == VERDICT_FAIL &&
                !has_cause(result, record, finding->requirement)) {
                add_sight(breach_for(breaches, record, finding->requirement), record, finding);
            }
        }
    }
    return breaches;
}

static int by_directness(const void *left, const void *right)
{
    const breach *one = *(const breach *const *)left;
    const breach *other = *(const breach *const *)right;
    const int spread =
        (int)g_hash_table_size(other->records) - (int)g_hash_table_size(one->records);
    return one->directness != other->directness ? (int)one->directness - (int)other->directness
           : spread != 0                        ? spread
                                                : (int)one->order - (int)other->order;
}

static bool explains(const cluster *self, const GArray *symptoms)
{
    for (guint i = 0; i < symptoms->len; i++) {
        if (g_hash_table_contains(self->symptoms,
                                  GUINT_TO_POINTER(g_array_index(symptoms, GQuark, i)))) {
            return true;
        }
    }
    return false;
}

static bool any_explains(const GPtrArray *clusters, const cluster *except, const GArray *symptoms)
{
    for (guint i = 0; i < clusters->len; i++) {
        if (clusters->pdata[i] != except && explains(clusters->pdata[i], symptoms)) {
            return true;
        }
    }
    return false;
}

static guint shared_records(GHashTable *one, GHashTable *other)
{
    guint shared = 0;
    GHashTableIter records;
    g_hash_table_iter_init(&records, one);
    for (void *record = NULL; g_hash_table_iter_next(&records, &record, NULL);) {
        shared += g_hash_table_contains(other, record) ? 1 : 0;
    }
    return shared;
}

/* Two requirements that fail in much the same scenarios have one trigger. */
static bool fails_along(const cluster *self, const breach *newcomer)
{
    GHashTable *first = ((const breach *)self->breaches->pdata[0])->records;
    const guint shared = shared_records(newcomer->records, first);
    return 2 * shared >= g_hash_table_size(first) + g_hash_table_size(newcomer->records) - shared;
}

/* A scenario that has met one bug is easily led astray by it. */
static bool never_fails_apart(const cluster *self, const breach *newcomer)
{
    const guint most =
        newcomer->directness == SHOWS_FAILED_STEP ? MOST_TELLING_SCENARIOS : FEW_SCENARIOS;
    return g_hash_table_size(self->records) <= most &&
           shared_records(newcomer->records, self->records) == g_hash_table_size(newcomer->records);
}

/* Two statements of one section that fail in the same scenario are about the same code. */
static bool has_neighbour(const cluster *self, const breach *newcomer)
{
    const char *letter = strrchr(newcomer->requirement, '-');
    const size_t section = letter != NULL ? (size_t)(letter - newcomer->requirement) + 1 : 0;
    for (guint i = 0; i < self->breaches->len; i++) {
        const breach *member = self->breaches->pdata[i];
        if (member->requirement != NULL && letter != NULL &&
            strncmp(member->requirement, newcomer->requirement, section) == 0 &&
            shared_records(newcomer->records, member->records) > 0) {
            return true;
        }
    }
    return false;
}

/* NULL if it is a bug of its own. */
static cluster *home_of(const GPtrArray *clusters, const breach *newcomer)
{
    cluster *best = NULL;
    guint most = 0;
    guint explained = 0;
    for (guint i = 0; i < clusters->len; i++) {
        guint count = 0;
        for (guint k = 0; k < newcomer->sights->len; k++) {
            count += explains(clusters->pdata[i], newcomer->sights->pdata[k]);
        }
        if (fails_along(clusters->pdata[i], newcomer)) {
            return clusters->pdata[i];
        }
        best = count > most ? clusters->pdata[i] : best;
        most = MAX(most, count);
    }
    for (guint k = 0; k < newcomer->sights->len; k++) {
        explained += any_explains(clusters, NULL, newcomer->sights->pdata[k]);
    }
    best = 2 * explained >= newcomer->sights->len ? best : NULL;
    for (guint i = 0; i < clusters->len && best == NULL; i++) {
        cluster *each = clusters->pdata[i];
        best = never_fails_apart(each, newcomer) || has_neighbour(each, newcomer) ? each : NULL;
    }
    return best;
}

static void place(GPtrArray *clusters, breach *newcomer)
{
    cluster *home = newcomer->requirement != NULL ? home_of(clusters, newcomer) : NULL;
    if (home == NULL) {
        home = g_new(cluster, 1);
        *home = (cluster){g_ptr_array_new(), g_hash_table_new(NULL, NULL),
                          g_hash_table_new(NULL, NULL)};
        g_ptr_array_add(clusters, home);
    }
    g_ptr_array_add(home->breaches, newcomer);
    GHashTableIter records;
    g_hash_table_iter_init(&records, newcomer->records);
    for (void *record = NULL; g_hash_table_iter_next(&records, &record, NULL);) {
        g_hash_table_add(home->records, record);
    }
    for (guint k = 0; k < newcomer->sights->len; k++) {
        const GArray *symptoms = newcomer->sights->pdata[k];
        for (guint i = 0; i < symptoms->len && !any_explains(clusters, home, symptoms); i++) {
            g_hash_table_add(home->symptoms, GUINT_TO_POINTER(g_array_index(symptoms, GQuark, i)));
        }
    }
}

/* A rule that breaks only in scenarios about something else follows from that something, unless it
 * points at a frame that is wrong in itself. */
static const breach *most_specific(const cluster *self)
{
    const breach *first = self->breaches->pdata[0];
    for (guint i = 0; i < self->breaches->len && first->requirement != NULL; i++) {
        const breach *candidate = self->breaches->pdata[i];
        if (candidate->covered &&
            (first->directness != SHOWS_BAD_FRAME || candidate->directness == SHOWS_BAD_FRAME)) {
            return candidate;
        }
    }
    return first;
}

static void add_cause(run_result *result, const cluster *self)
{
    const breach *named = most_specific(self);
    result_cause *cause = result_add_cause(result, named->requirement);
    cause->scenario = g_strdup(named->witness->id);
    cause->rerun = g_strdup(named->witness->rerun);
    for (guint i = 0; i < self->breaches->len; i++) {
        const breach *member = self->breaches->pdata[i];
        if (member != named) {
            g_ptr_array_add(cause->also, g_strdup(member->requirement));
        }
    }
}

void causes_group(run_result *result)
{
    g_autoptr(GPtrArray) breaches = breaches_of(result);
    g_autoptr(GPtrArray) clusters = g_ptr_array_new_with_free_func(cluster_free);
    g_ptr_array_sort(breaches, by_directness);
    for (guint i = 0; i < breaches->len; i++) {
        place(clusters, breaches->pdata[i]);
    }
    for (guint i = 0; i < clusters->len; i++) {
        add_cause(result, clusters->pdata[i]);
    }
}

static void list_under(result_cause *cause, const char *requirement)
{
    if (requirement != NULL && g_strcmp0(requirement, cause->requirement) != 0 &&
        !g_ptr_array_find_with_equal_func(cause->also, requirement, g_str_equal, NULL)) {
        g_ptr_array_add(cause->also, g_strdup(requirement));
    }
}

void causes_join(run_result *result, result_cause *cause, result_cause *other)
{
    list_under(cause, other->requirement);
    for (guint i = 0; i < other->also->len; i++) {
        list_under(cause, other->also->pdata[i]);
    }
    g_ptr_array_remove(result->causes, other);
}

void cause_rename(result_cause *cause, const char *requirement)
{
    g_autofree char *former = cause->requirement;
    guint index = 0;
    cause->requirement = g_strdup(requirement);
    if (g_ptr_array_find_with_equal_func(cause->also, cause->requirement, g_str_equal, &index)) {
        g_ptr_array_remove_index(cause->also, index);
    }
    list_under(cause, former);
}

void causes_absorb(run_result *into, run_result *from)
{
    into->has_causes |= from->has_causes;
    while (from->causes->len > 0) {
        result_cause *newcomer = g_ptr_array_steal_index(from->causes, 0);
        result_cause *home = result_cause_of(into, newcomer->requirement);
        for (guint i = newcomer->also->len; i-- > 0;) {
            result_cause *other = result_cause_of(into, newcomer->also->pdata[i]);
            if (other != NULL && home == NULL &&
                g_strcmp0(other->requirement, newcomer->also->pdata[i]) == 0) {
                home = other;
            } else if (other != NULL) {
                g_ptr_array_remove_index(newcomer->also, i);
            }
        }
        g_ptr_array_add(into->causes, newcomer);
        if (home != NULL) {
            causes_join(into, home, newcomer);
        }
    }
}
