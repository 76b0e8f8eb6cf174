CREATE OR REPLACE VIEW words AS
WITH texts AS (
    SELECT document_id, position AS region, page, kind, NULL::integer AS "row", NULL::integer AS col,
        text, word_spans, word_boxes, word_confidences
    FROM store.regions
    UNION ALL
    SELECT c.document_id, r.position, r.page, r.kind, c.row, c.col,
        c.text, c.word_spans, c.word_boxes, c.word_confidences
    FROM store.cells c
    JOIN store.regions r ON (r.document_id, r.position) = (c.document_id, c.region_position)
)
SELECT t.document_id AS document, t.page, t.region, t.kind, t.row, t.col, i - 1 AS position,
    substr(t.text, t.word_spans[i][1] + 1, t.word_spans[i][2] - t.word_spans[i][1]) AS word,
    t.word_boxes[i][1] AS x0, t.word_boxes[i][2] AS y0, t.word_boxes[i][3] AS x1, t.word_boxes[i][4] AS y1,
    t.word_confidences[i] AS confidence
FROM texts t, generate_subscripts(t.word_spans, 1) AS i
WHERE store.shown(t.document_id);

COMMENT ON VIEW words IS 'One row for each word that has a place on a page. Formulas are not words.';
COMMENT ON COLUMN words.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN words.page IS 'The page, from 1.';
COMMENT ON COLUMN words.region IS 'The place of its region in the document''s reading order, from 0.';
COMMENT ON COLUMN words.kind IS 'The kind of its region, such as body_text.';
COMMENT ON COLUMN words.row IS 'The row of its cell, from 0; null outside tables.';
COMMENT ON COLUMN words.col IS 'The column of its cell, from 0; null outside tables.';
COMMENT ON COLUMN words.position IS 'Its place in its region or cell, from 0.';
COMMENT ON COLUMN words.word IS 'The word with its punctuation. One that a line''s end has cut is two rows.';
COMMENT ON COLUMN words.x0 IS 'Its left edge: in points for a PDF, in the file''s own pixels for an image.';
COMMENT ON COLUMN words.y0 IS 'Its top edge, from the top of the page.';
COMMENT ON COLUMN words.x1 IS 'Its right edge.';
COMMENT ON COLUMN words.y1 IS 'Its bottom edge.';
COMMENT ON COLUMN words.confidence IS 'From 0 to 1 for a word read by OCR; null for one from a text layer.';
