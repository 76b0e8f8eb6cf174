CREATE OR REPLACE VIEW tags AS
SELECT t.tag, t.version, d.id AS document, p.source, p.number AS page, t.kind, t.box,
    t.described_by, t.symbol, t.description, t.curator, t.tagged_at
FROM store.tag_versions t
JOIN store.tagged_pages p ON p.id = t.page_id
LEFT JOIN store.documents d USING (source)
WHERE store.shown(d.id) AND NOT t.deleted AND NOT EXISTS (
    SELECT FROM store.tag_versions later WHERE later.tag = t.tag AND later.version > t.version
);

COMMENT ON VIEW tags IS 'One row for each box that a person has drawn on a page, in its latest state.';
COMMENT ON COLUMN tags.tag IS 'The tag''s id.';
COMMENT ON COLUMN tags.version IS 'Counts the tag''s states, from 1.';
COMMENT ON COLUMN tags.document IS 'The document''s id, as in the view documents; null once it is removed.';
COMMENT ON COLUMN tags.source IS 'The absolute path of the document''s file.';
COMMENT ON COLUMN tags.page IS 'The page, from 1.';
COMMENT ON COLUMN tags.kind IS 'A kind of region, such as body_text, or else symbol or description.';
COMMENT ON COLUMN tags.box IS 'x0, y0, x1 and y1 on the page, from the top left.';
COMMENT ON COLUMN tags.described_by IS 'For a linked symbol, the tag of its description.';
COMMENT ON COLUMN tags.symbol IS 'A linked symbol in canonical LaTeX.';
COMMENT ON COLUMN tags.description IS 'What a linked symbol means.';
COMMENT ON COLUMN tags.curator IS 'Who last changed the tag.';
COMMENT ON COLUMN tags.tagged_at IS 'When it was last changed.';
