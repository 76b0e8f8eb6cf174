CREATE OR REPLACE VIEW tables_and_figures AS
SELECT d.document, r.kind, r.label, r.page, caption.text AS caption,
    ARRAY(
        SELECT s.text FROM store.sentences s
        WHERE s.document_id = r.document_id AND s.position = ANY (ARRAY(
            SELECT x.sentence_position FROM store.cross_references x
            WHERE (x.document_id, x.target_position) = (r.document_id, r.position)
        ))
        ORDER BY s.position
    ) AS mentions,
    r.continues, r.position AS region, r.box, r.image, d.source, d.file
FROM store.regions r
JOIN documents d ON d.document = r.document_id
LEFT JOIN store.regions caption ON (caption.document_id, caption.position) = (r.document_id, r.caption_position)
WHERE r.type IN ('table', 'figure');

COMMENT ON VIEW tables_and_figures IS
    'One row for each table and figure, with its caption and the sentences that mention it.';
COMMENT ON COLUMN tables_and_figures.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN tables_and_figures.kind IS 'table or figure.';
COMMENT ON COLUMN tables_and_figures.label IS 'Its printed number.';
COMMENT ON COLUMN tables_and_figures.page IS 'The page, from 1; null where the format has no pages.';
COMMENT ON COLUMN tables_and_figures.caption IS 'Its caption.';
COMMENT ON COLUMN tables_and_figures.mentions IS 'The sentences that name it, in reading order.';
COMMENT ON COLUMN tables_and_figures.continues IS 'Whether it goes on with the one before, as from an earlier page.';
COMMENT ON COLUMN tables_and_figures.region IS 'Its place in the document''s reading order, from 0.';
COMMENT ON COLUMN tables_and_figures.box IS 'x0, y0, x1 and y1 on the page, from the top left.';
COMMENT ON COLUMN tables_and_figures.image IS 'Where the source keeps a picture of it: a relative path or a URL.';
COMMENT ON COLUMN tables_and_figures.source IS 'The absolute path of the document''s file.';
COMMENT ON COLUMN tables_and_figures.file IS 'The name of the document''s file.';
