CREATE OR REPLACE VIEW cross_references AS
SELECT d.document, t.kind, t.label, substring(s.text FROM x.start_char + 1 FOR x.end_char - x.start_char) AS text,
    s.text AS sentence, s.sentence_id, s.page, t.position AS region, d.source, d.file
FROM store.cross_references x
JOIN sentences s ON (s.document, s.position) = (x.document_id, x.sentence_position)
JOIN store.regions t ON (t.document_id, t.position) = (x.document_id, x.target_position)
JOIN documents d ON d.document = x.document_id;

COMMENT ON VIEW cross_references IS 'One row for each place where a sentence names an equation, table or figure.';
COMMENT ON COLUMN cross_references.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN cross_references.kind IS 'What is named: equation, table or figure.';
COMMENT ON COLUMN cross_references.label IS 'Its printed number.';
COMMENT ON COLUMN cross_references.text IS 'The words that name it, such as Eq. (3).';
COMMENT ON COLUMN cross_references.sentence IS 'The sentence that names it.';
COMMENT ON COLUMN cross_references.sentence_id IS 'The sentence''s id, as in the view sentences.';
COMMENT ON COLUMN cross_references.page IS 'The sentence''s page; null where the format has no pages.';
COMMENT ON COLUMN cross_references.region IS 'The place of what is named in the document''s reading order, from 0.';
COMMENT ON COLUMN cross_references.source IS 'The absolute path of the document''s file.';
COMMENT ON COLUMN cross_references.file IS 'The name of the document''s file.';
