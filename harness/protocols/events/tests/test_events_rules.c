#include "harness/monitor/tests/script.h"
#include "test_main.h"

#define EVENT "0501010122630001"
#define PRODUCER " 19544123#" EVENT " "
#define CONSUMER " 194C7123#" EVENT " "
#define RANGE " 19524123#05010101226300FF "
#define PAYLOAD START PRODUCER "19F16123#" EVENT " "

extern const protocol_rules events_rules;

static const monitor_case cases[] = {
    {"an event advertised", TIMED, START PRODUCER "195B4123#" EVENT, "", "EV-6-a EV-4.6-a"},
    {"an event message after power-up", ON_BENCH, START PRODUCER, "", "EV-5-a"},
    {"a log, which cannot show a node Uninitialized", IN_LOG, START PRODUCER, "", "-EV-5-a"},
    {"a list kept open by repeats", ON_BENCH,
     START PRODUCER CONSUMER ">19970AAA# 194C7123#" EVENT "*20/500" PRODUCER, "EV-6.2-a", ""},
    {"an event identified after a datagram", IN_LOG,
     START ">1A123AAA#7E 19A48123#0AAA1042" PRODUCER ">19914AAA#" EVENT LATER, "EV-6.3-a?", ""},
    {"a range advertised", TIMED, START "19524123#05010101226300FF 195B4123#" EVENT, "", "EV-6-a"},
    {"an event not advertised", TIMED, START CONSUMER "195B4123#" EVENT "*2", "EV-6-a", ""},
    {"an event outside the range", TIMED, START "19524123#0501010122630100 195B4123#" EVENT,
     "EV-6-a", ""},
    {"an automatically routed event", TIMED, START "195B4123#010000000000FFFF", "", "-EV-6-a"},
    {"a second initialization", TIMED, START PRODUCER "19100123#" ID " 195B4123#" EVENT, "EV-6-a",
     ""},
    {"an event in a log that starts late", IN_LOG, AMD "195B4123#" EVENT, "", ""},
    {"an event while Uninitialized", ON_BENCH, LOG_IN("123") PRODUCER, "MN-3.2-a EV-5-a", ""},
    {"reserved states", ALWAYS, START "19546123#" EVENT " 194C6123#" EVENT, "EV-4.6-a EV-4.3-a",
     ""},
    {"events listed", BOTH,
     START PRODUCER CONSUMER ">19970AAA#" CONSUMER "+700" PRODUCER ">19968AAA#0123" CONSUMER
                             "19524123#05010101226300FF" LATER,
     "", "EV-6.2-a EV-6.2-b"},
    {"an event left out", ON_BENCH, START PRODUCER CONSUMER ">19970AAA#" CONSUMER, "EV-6.2-a", ""},
    {"the same in a log", IN_LOG, START PRODUCER CONSUMER ">19970AAA#" CONSUMER LATER, "EV-6.2-a?",
     ""},
    {"an event left out of a list that answers two requests", ON_BENCH,
     START PRODUCER CONSUMER ">19968AAA#0123" PRODUCER "+500 >19970AAA#" PRODUCER, "EV-6.2-a", ""},
    {"a list that only goes on after a second request", ON_BENCH,
     START PRODUCER CONSUMER ">19968AAA#0123" PRODUCER ">19970AAA#" CONSUMER, "EV-6.2-a", ""},
    {"a list that starts again, or is sent twice", BOTH,
     START PRODUCER CONSUMER ">19968AAA#0123" PRODUCER ">19970AAA#" PRODUCER CONSUMER
                             ">19970AAA#" PRODUCER ">19970AAA#" CONSUMER PRODUCER CONSUMER LATER,
     "", "EV-6.2-a"},
    {"an event of a range, reported and not identified", ON_BENCH,
     START RANGE "195B4123#" EVENT " >19914AAA#" EVENT, "EV-6.3-a", ""},
    {"an event of a range that may be unused", BOTH, START RANGE ">19914AAA#" EVENT LATER, "", ""},
    {"a range as the only answer", BOTH, START PRODUCER ">19914AAA#" EVENT RANGE LATER, "EV-6.3-a?",
     ""},
    {"a range, and then the event", BOTH, START PRODUCER ">19914AAA#" EVENT RANGE PRODUCER LATER,
     "", "EV-6.3-a"},
    {"a short list, and a full one for the next request", ON_BENCH,
     START PRODUCER CONSUMER ">19968AAA#0123" PRODUCER "+800 >19970AAA#" PRODUCER CONSUMER,
     "EV-6.2-b", "EV-6.2-a"},
    {"a range left out", ON_BENCH, START "194A4123#05010101226300FF >19968AAA#0123", "EV-6.2-b",
     ""},
    {"single events identified", BOTH,
     START PRODUCER CONSUMER ">19914AAA#" EVENT PRODUCER ">198F4AAA#" EVENT CONSUMER LATER, "",
     "EV-6.3-a EV-6.4-a"},
    {"single events not identified", ON_BENCH,
     START PRODUCER CONSUMER ">19914AAA#" EVENT " >198F4AAA#" EVENT, "EV-6.3-a EV-6.4-a", ""},
    {"256 bytes of payload", TIMED, PAYLOAD "19F15123#" EVENT "*31 19F14123#" EVENT, "",
     "EV-4.1-a EV-7-a EV-7-b"},
    {"257 bytes of payload", TIMED, PAYLOAD "19F15123#" EVENT "*32 19F14123#01", "EV-4.1-a", ""},
    {"no payload", TIMED, PAYLOAD "19F14123#", "EV-4.1-a", ""},
    {"a short middle frame", TIMED, PAYLOAD "19F15123#01 19F14123#01", "EV-7-a", ""},
    {"payload with no event", TIMED, START "19F15123#" EVENT " 19F14123#01", "EV-7-a", ""},
    {"payload with no end", TIMED, PAYLOAD LATER, "EV-7-a", ""},
    {"a pause in the payload", TIMED, PAYLOAD "+100 19F14123#01", "EV-7-b", ""},
    {"an event inside the payload", TIMED, PAYLOAD "195B4123#" EVENT " 19F14123#01", "EV-7-b", ""},
    {0}};

static void judges_each_case(void)
{
    run_cases(cases);
}

static void each_rule_is_tested(void)
{
    assert_cases_break_each_rule(cases, &events_rules);
}

const CU_TestInfo test_cases[] = {TEST_CASE(judges_each_case), TEST_CASE(each_rule_is_tested),
                                  CU_TEST_INFO_NULL};
