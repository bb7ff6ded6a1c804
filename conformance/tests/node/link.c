#include "node.h"

static bool is_reserved_control(const olcb_frame *frame)
{
    unsigned code = olcb_frame_variable(frame) & ~3U;
    return olcb_frame_is_control(frame) && !olcb_frame_is_cid(frame) && code != OLCB_CONTROL_RID &&
           code != OLCB_CONTROL_EIR0;
}

/* If `flawed`, the comparison leaves out the byte that the fault names. */
bool link_is_own_id(const node *self, const olcb_frame *frame, bool flawed)
{
    uint64_t difference = olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES) ^ self->id;
    if (flawed) {
        difference &= ~(UINT64_C(0xFF) << 8 * (5 - fault_value()));
    }
    return frame->length == OLCB_NODE_ID_BYTES && difference == 0;
}

static bool take_spare(node *self, usec delay)
{
    for (claim *spare = self->claims + 1; spare < self->claims + MAX_CLAIMS; spare++) {
        if (spare->state == CLAIM_RESERVED) {
            self->claims[0] = *spare;
            self->claims[0].due = now + delay;
            spare->state = CLAIM_NONE;
            return true;
        }
    }
    return false;
}

static void plan_return(node *self, usec delay)
{
    self->claims[0].state = CLAIM_NONE;
    if (LEGAL(NEVER_RETURNS) || take_spare(self, delay)) {
        return;
    }
    if (LEGAL(RETURNS_ON_NEED)) {
        self->dormant = true;
    } else {
        reserve_plan(&self->claims[0], delay + MS(LEGAL_VALUE(RETURNS_LATE)));
    }
}

/* FT 6.2.4 */
void link_release(node *self, bool colliding)
{
    usec delay = colliding ? MS(LEGAL_VALUE(SLOW_RELEASE)) : 0;
    if (!FAULT(QUEUED_FRAMES_OUTLIVE_ALIAS)) {
        outbox_drop_from(alias_of(self));
    }
    bool skipped =
        colliding ? FAULT_AT(NO_AMR_ON_COLLISION, self->collisions) : FAULT(RELEASES_WITHOUT_AMR);
    if (!skipped) {
        post_control(self, OLCB_CONTROL_AMR, delay);
    }
    if (FAULT(AMR_TWICE)) {
        post_control(self, OLCB_CONTROL_AMR, MS(50));
    }
    if (FAULT(KEEPS_ALIAS_AFTER_AMR)) {
        return;
    }
    self->old_alias = alias_of(self);
    self->permitted = false;

    plan_return(self, delay);
}

static void defend(node *self, const claim *held, const olcb_frame *cid)
{
    bool is_spare = held != &self->claims[0];
    self->defences++;
    if (FAULT(PACED_LIST_CUT_BY_CID) && now < self->list_until) {
        outbox_drop_from(held->alias);
    }
    if (FAULT(NO_DEFENCE) || FAULT_AT(NO_DEFENCE_FOR_CID, olcb_frame_format(cid)) ||
        (FAULT(DEFENDS_ONLY) && self->defences > fault_value()) ||
        (FAULT(NO_DEFENCE_AFTER_COLLISION) && self->collisions > 0) ||
        (FAULT(NO_DEFENCE_FOR_OWN_SLICE) && olcb_frame_format(cid) == 7 &&
         olcb_frame_variable(cid) == self->id >> 36) ||
        (FAULT(SPARE_UNDEFENDED) && is_spare) ||
        (FAULT(RESERVED_ALIAS_UNDEFENDED) && !self->permitted) ||
        (FAULT(UNINITIALIZED_UNDEFENDED) && !self->initialized)) {
        return;
    }
    olcb_alias alias = FAULT(SPARE_DEFENDED_BY_MAIN) ? alias_of(self) : held->alias;
    olcb_frame rid = make_frame(OLCB_CONTROL_RID, alias, 0, 0);
    if (FAULT(DEFENDS_WITH_AMD)) {
        post_control(self, OLCB_CONTROL_AMD, 0);
    } else {
        post(self, &rid, 1, MS(LEGAL_VALUE(SLOW_DEFENCE)));
    }
}

static void on_spare_used(node *self, claim *spare, const olcb_frame *frame)
{
    if (FAULT_ON(SPARE_SURVIVES, frame)) {
        return;
    }
    outbox_drop_from(spare->alias);
    spare->state = CLAIM_NONE;
    if (LEGAL(AMR_FOR_SPARE) && self->permitted) {
        olcb_frame amr = make_frame(OLCB_CONTROL_AMR, spare->alias, self->id, OLCB_NODE_ID_BYTES);
        post(self, &amr, 1, 0);
    }
}

static bool overlooks_collision(const node *self, const olcb_frame *frame)
{
    olcb_alias to = olcb_frame_destination(frame);
    return FAULT_ON(COLLISION_IGNORES, frame) ||
           (FAULT(COLLISION_ONLY_BY_AMD) && !olcb_frame_is(frame, OLCB_CONTROL_AMD)) ||
           (FAULT(COLLISION_AFTER_ADDRESS_FILTER) && to != 0 && to != alias_of(self)) ||
           (FAULT(COLLISION_IGNORES_OWN_ID) && link_is_own_id(self, frame, false)) ||
           (FAULT(COLLISIONS_ONLY) && self->collisions >= fault_value()) ||
           (FAULT(UNINITIALIZED_IGNORES_COLLISION) && !self->initialized) ||
           (FAULT(SIMPLE_IGNORES_COLLISION) && olcb_frame_mti(frame) != 0 &&
            (olcb_frame_mti(frame) & (OLCB_MTI_SIMPLE_PROTOCOL | OLCB_MTI_ADDRESS_PRESENT)) == 0);
}

/* FT 6.2.5 */
static void on_reserved_alias(node *self, claim *held, const olcb_frame *frame)
{
    bool foreign_check = LEGAL(YIELDS_TO_FOREIGN_CID) && olcb_frame_format(frame) < 4;
    bool check = olcb_frame_is_cid(frame) && !foreign_check && !FAULT(YIELDS_TO_CID);
    if (check || FAULT(DEFENDS_AGAINST_COLLISION)) {
        defend(self, held, frame);
    } else if (held != &self->claims[0]) {
        on_spare_used(self, held, frame);
    } else if (!self->permitted) {
        if (!FAULT_ON(RESERVED_ALIAS_SURVIVES, frame)) {
            outbox_drop_from(held->alias);
            reserve_restart(self, held);
        }
    } else if (!overlooks_collision(self, frame)) {
        self->collisions++;
        link_release(self, true);
    }
}

static bool seems_same_alias(const claim *held, const olcb_frame *frame)
{
    unsigned difference = olcb_frame_source(frame) ^ held->alias;
    bool checking = held->state == CLAIM_CHECKING;
    if (checking ? FAULT(RESERVING_SKIPS_ALIAS_BIT) : FAULT(COLLISION_SKIPS_ALIAS_BIT)) {
        difference &= ~(1U << fault_value());
    }
    return difference == 0 || (checking && FAULT_ON(RESERVING_SPOILT_BY, frame));
}

/* True if the frame came from an alias that this node holds or is testing. */
static bool check_source(node *self, const olcb_frame *frame)
{
    for (claim *held = self->claims; held < self->claims + MAX_CLAIMS; held++) {
        if (held->state < CLAIM_CHECKING || !seems_same_alias(held, frame)) {
            continue;
        }
        if (held->state == CLAIM_CHECKING) {
            reserve_on_conflict(self, held, frame);
        } else {
            on_reserved_alias(self, held, frame);
        }
        return true;
    }
    return false;
}

static bool enquiry_matches(const node *self, const olcb_frame *ame)
{
    static uint8_t buffer[OLCB_FRAME_BYTES];
    uint8_t id[OLCB_NODE_ID_BYTES];
    olcb_put_bytes(id, sizeof id, self->id);
    memcpy(buffer, ame->data, ame->length);
    if (ame->length == 0) {
        return !FAULT(EMPTY_AME_IGNORED) &&
               !(FAULT(EMPTY_AME_IGNORED_AFTER_COLLISION) && self->collisions > 0);
    }
    if (FAULT(AME_ALWAYS_ANSWERED) || (FAULT(SHORT_AME_IS_EMPTY) && ame->length < sizeof id) ||
        (FAULT(AME_FOR_ZERO_IS_EMPTY) && ame->length == sizeof id &&
         olcb_get_bytes(ame->data, ame->length) == 0)) {
        return true;
    }
    if (FAULT(AME_USES_STALE_BUFFER) && ame->length < sizeof id) {
        return memcmp(buffer, id, sizeof id) == 0;
    }
    if (FAULT_AT(AME_ACCEPTS_LENGTH, ame->length)) {
        return memcmp(ame->data, id, ame->length < sizeof id ? ame->length : sizeof id) == 0;
    }
    return link_is_own_id(self, ame, FAULT(AME_SKIPS_ID_BYTE)) && !FAULT(OWN_AME_IGNORED);
}

static void post_amd_from(node *self, olcb_alias alias)
{
    olcb_frame amd = make_frame(OLCB_CONTROL_AMD, alias, self->id, OLCB_NODE_ID_BYTES);
    post(self, &amd, 1, 0);
}

/* FT 6.2.3 */
static void on_enquiry(node *self, const olcb_frame *ame)
{
    if (ame->length == 0 && !FAULT(AME_KEEPS_CACHE) &&
        (self->permitted || !FAULT(INHIBITED_AME_KEEPS_CACHE))) {
        memset(self->peers, 0, sizeof self->peers);
    }
    if (!enquiry_matches(self, ame)) {
        return;
    }
    bool checking = self->claims[0].state == CLAIM_CHECKING;
    if (self->permitted || (checking && FAULT_AT(INHIBITED_ANSWERS_AME, ame->length)) ||
        (checking && FAULT(RELOGIN_ANSWERS_AME) && self->logins > 0)) {
        post_control(self, OLCB_CONTROL_AMD, reply_delay());
    }
    if (FAULT(OLD_ALIAS_ANSWERS_AME) && self->old_alias != 0) {
        post_amd_from(self, self->old_alias);
    }
    if (FAULT(SPARE_ANSWERS_AME) && self->claims[1].state == CLAIM_RESERVED) {
        post_amd_from(self, self->claims[1].alias);
    }
}

void link_report_duplicate(node *self, bool then_silent)
{
    olcb_frame event = make_frame(0x9000U | OLCB_MTI_EVENT_REPORT, alias_of(self),
                                  OLCB_EVENT_DUPLICATE_NODE_ID, OLCB_EVENT_ID_BYTES);
    if (LEGAL(NO_DUPLICATE_EVENT) || (LEGAL(ONE_DUPLICATE_EVENT) && self->duplicates > 0)) {
        return;
    }
    self->duplicates++;
    if (then_silent && !FAULT(QUEUED_FRAMES_FOLLOW_DUPLICATE)) {
        for (size_t i = 0; i < MAX_CLAIMS; i++) {
            outbox_drop_from(self->claims[i].alias);
        }
    }
    post(self, &event, 1, 0);
    self->silent = then_silent && !FAULT(TALKS_AFTER_DUPLICATE);
    if (FAULT(BABBLES_AFTER_DUPLICATE)) {
        self->chatter_due = now + MS(fault_value());
    }
}

static void learn_peer(node *self, olcb_alias alias, olcb_node_id id)
{
    if (self->peers[alias] == id) {
        self->announced_again = alias;
        errand_on_announcement(self, alias);
        return;
    }
    for (olcb_alias other = 1; other < ALIAS_COUNT; other++) {
        self->peers[other] = self->peers[other] == id ? 0 : self->peers[other];
    }
    self->peers[alias] = id;
}

/* FT 6.2.6 */
static void on_definition(node *self, const olcb_frame *amd)
{
    if (!link_is_own_id(self, amd, FAULT(DUPLICATE_SKIPS_ID_BYTE)) &&
        !FAULT(EVERY_AMD_IS_DUPLICATE)) {
        if (amd->length == OLCB_NODE_ID_BYTES) {
            learn_peer(self, olcb_frame_source(amd), olcb_get_bytes(amd->data, amd->length));
        }
    } else if (!self->permitted) {
        if (FAULT(INHIBITED_REPORTS_DUPLICATE)) {
            link_report_duplicate(self, true);
        }
    } else if (LEGAL(NEW_ALIAS_ON_DUPLICATE)) {
        link_release(self, false);
    } else if (!LEGAL(IGNORES_DUPLICATE_AMD) && self->initialized) {
        link_report_duplicate(self, true);
    }
}

/* FT 6.2.4 */
static void on_reset(node *self, const olcb_frame *amr)
{
    olcb_alias alias = olcb_frame_source(amr);
    bool second_entry = FAULT(ANNOUNCEMENTS_PILE_UP) && self->announced_again == alias;
    if (!FAULT(AMR_KEEPS_CACHE) && !second_entry &&
        (self->permitted || !FAULT(INHIBITED_AMR_KEEPS_CACHE))) {
        self->peers[alias] = 0;
    }
    if (!FAULT(QUEUED_FRAMES_OUTLIVE_PEER)) {
        outbox_drop_to(alias);
    }
    age_has_drained_pool(FAULT(DATAGRAM_BUFFER_LEAKS_ON_AMR) && self->assemblies[alias].open);
    if (FAULT(ANY_AMR_DROPS_DATAGRAMS)) {
        memset(self->assemblies, 0, sizeof self->assemblies);
    }
    /* One that would time out cannot be kept: its rejection would go to a released alias. */
    if (!LEGAL(KEEPS_HALF_DATAGRAM) || self->assemblies[alias].deadline != NEVER) {
        self->assemblies[alias].open = false;
    }
    self->long_requests[alias] = 0;
    for (errand *task = self->errands; task < self->errands + MAX_ERRANDS; task++) {
        task->kind = task->peer == 0 && task->alias == alias ? ERRAND_NONE : task->kind;
    }
}

static void on_need(node *self, const olcb_frame *frame)
{
    bool verify = olcb_frame_mti(frame) == OLCB_MTI_VERIFY_NODE_GLOBAL &&
                  (frame->length == 0 || link_is_own_id(self, frame, false));
    if (self->dormant && verify) {
        self->dormant = false;
        self->verify_held = true;
        reserve_plan(&self->claims[0], outbox_due() == NEVER ? 0 : MS(LEGAL_VALUE(SLOW_RELEASE)));
    }
}

void link_receive(node *self, const olcb_frame *frame)
{
    bool ignored = is_reserved_control(frame) && !LEGAL(RESERVED_CONTROL_COLLIDES);
    if (self->silent || ignored || check_source(self, frame)) {
        return;
    }
    if (!olcb_frame_is_control(frame)) {
        on_need(self, frame);
        message_receive(self, frame);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AME)) {
        on_enquiry(self, frame);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMD)) {
        on_definition(self, frame);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        on_reset(self, frame);
    }
}
