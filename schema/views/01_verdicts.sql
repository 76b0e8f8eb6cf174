CREATE OR REPLACE VIEW store.verdicts AS
SELECT d.id AS document_id, v.relation, v.subject, v.arguments, v.derived, v.accepted
FROM store.decisions v
JOIN store.documents d USING (source)
WHERE NOT EXISTS (
    SELECT FROM store.decisions later
    WHERE (later.source, later.subject, later.relation, later.arguments)
        = (v.source, v.subject, v.relation, v.arguments)
        AND later.id > v.id
);

COMMENT ON VIEW store.verdicts IS 'The decisions in force: the latest on each fact of a stored document.';
COMMENT ON COLUMN store.verdicts.document_id IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN store.verdicts.relation IS 'The name of the relation.';
COMMENT ON COLUMN store.verdicts.subject IS 'The value of the first argument.';
COMMENT ON COLUMN store.verdicts.arguments IS 'The arguments'' values, by name.';
COMMENT ON COLUMN store.verdicts.derived IS 'The fact''s other values when it was decided.';
COMMENT ON COLUMN store.verdicts.accepted IS 'True to accept, false to reject.';
