#include "harness/logs/other_formats.h"

#include "harness/logs/scan.h"
#include "harness/logs/stamp.h"

#include <string.h>

#define COMPRESSED(command)                                                                        \
    "it is compressed; pipe it through '" command "', and give - as the capture"
#define FOR_PYTHON_CAN(name, ending)                                                               \
    "it is " name ", which lccspec does not read; convert it with python-can: "                    \
    "'python3 -m can.logconvert FILE." ending " FILE.log'"
#define FOR_SAVVYCAN(name)                                                                         \
    "it is " name ", which lccspec does not read; load it in SavvyCAN, and save it as GVRET CSV"
#define NOT_TEXT(name) "it is " name "; save the log itself as plain text"

typedef struct {
    const char *start;
    const char *advice;
} other_format;

const char *other_binary_format(const byte_input *input)
{
    static const other_format formats[] = {{"\x1F\x8B", COMPRESSED("zcat")},
                                           {"PK\x03\x04", COMPRESSED("unzip -p")},
                                           {"\xFD\x37zX", COMPRESSED("xzcat")},
                                           {"\x28\xB5\x2F\xFD", COMPRESSED("zstdcat")},
                                           {"BZh", COMPRESSED("bzcat")},
                                           {"7z\xBC\xAF", COMPRESSED("7z e -so")},
                                           {"MDF     ", FOR_PYTHON_CAN("ASAM MDF", "mf4")},
                                           {"UnFinMF ", FOR_PYTHON_CAN("ASAM MDF", "mf4")},
                                           {"SQLite f", FOR_PYTHON_CAN("an SQLite database", "db")},
                                           {"%PDF", NOT_TEXT("a PDF")},
                                           {"\x89PNG", NOT_TEXT("a picture")},
                                           {"\xFF\xD8\xFF", NOT_TEXT("a picture")}};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (memcmp(input->head, formats[i].start, strlen(formats[i].start)) == 0) {
            return formats[i].advice;
        }
    }
    /* BLF goes on with the size of its header, where a word such as LOGGING has letters. */
    const bool blf = memcmp(input->head, "LOGG", 4) == 0 && !g_ascii_isalpha(input->head[4]);
    return blf ? FOR_PYTHON_CAN("Vector BLF", "blf") : NULL;
}

const char *other_text_format(const char *line)
{
    static const other_format formats[] = {
        {"timestamp,arbitration_id,", FOR_PYTHON_CAN("python-can's CSV", "csv")},
        {"busmaster ver", FOR_SAVVYCAN("a BUSMASTER log")},
        {"can bus analyzer\n", FOR_SAVVYCAN("a log of Microchip's CAN BUS Analyzer")},
        {"id,data bytes", FOR_SAVVYCAN("a generic CSV of identifiers and data")},
        {"@ text @", FOR_SAVVYCAN("a CARBUS Analyzer trace")}};
    time_stamp stamp;
    if (scan_stamp(&line, &stamp)) {
        return scan_text(&line, " cxx ") || scan_text(&line, " r11 ") || scan_text(&line, " r29 ")
                   ? FOR_SAVVYCAN("a CRTD log")
                   : NULL;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (scan_text(&line, formats[i].start)) {
            return formats[i].advice;
        }
    }
    return NULL;
}
