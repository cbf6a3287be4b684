/* An input that is no PDF is wrapped in one, as the page's content, as a form, and as a font's map
 * and program: so the time goes to kiku's own parsers, and not to qpdf's mending of the container.
 */
#include "print.h"

#include "base/text.h"
#include "print/pdf.h"

static const char *const objects[] = {
    "<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Count 1 /Kids [3 0 R] >>",
    "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 842 595] /Contents 4 0 R /Resources << "
    "/XObject << /X 4 0 R >> /Pattern << /P 4 0 R >> /Properties << /A << /Name (Hidden) >> >> "
    "/Font << /F << /BaseFont /Arial >> /U << /Subtype /Type0 /ToUnicode 4 0 R >> "
    "/J << /Subtype /Type0 /Encoding /90ms-RKSJ-H >> /T << /Subtype /Type0 /BaseFont /AIGDT "
    "/DescendantFonts [<< /FontDescriptor << /FontFile2 4 0 R >> >>] >> >> >> >>",
    "<< /Subtype /Form /PatternType 1 /Length "};

void fuzz_target(kk_pool *pool, const char *bytes, size_t length) {
    if (kk_is_pdf(bytes, length)) {
        fuzz_print(pool, bytes, length);
        return;
    }
    kk_text file = kk_text_new(pool), places = kk_text_new(pool);
    kk_text_add(&file, "%PDF-1.5");
    for (int i = 0; i < KK_COUNT(objects); i++) {
        kk_text_add(&file, i > 0 ? " endobj\n" : "\n");
        kk_text_format(&places, "%010zu 00000 n \n", file.length);
        kk_text_format(&file, "%d 0 obj %s", i + 1, objects[i]);
    }
    kk_text_format(&file, "%zu >> stream\n", length);
    kk_text_bytes(&file, bytes, length);
    kk_text_add(&file, "\nendstream endobj\n");
    kk_text_format(&file,
                   "xref\n0 5\n0000000000 65535 f \n%strailer << /Size 5 /Root 1 0 R "
                   ">>\nstartxref\n%zu\n%%%%EOF\n",
                   places.at, file.length);
    fuzz_print(pool, file.at, file.length);
}
