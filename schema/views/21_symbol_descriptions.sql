CREATE OR REPLACE VIEW symbol_descriptions AS
SELECT f.document, f.source, f.subject AS symbol, f.fields ->> 'description' AS description,
    m.unit, m.value, f.probability, f.page, f.evidence, f.curated, f.sentence_id,
    m.unit_si, m.value_si, f.best, f.region, f.candidate, f.file
FROM facts f
CROSS JOIN LATERAL (
    SELECT f.best OR f.curated OR EXISTS (
        SELECT FROM store.facts b
        WHERE (b.document_id, b.subject, b.relation) = (f.document, f.subject, f.relation) AND b.best
            AND lower(b.arguments ->> 'description') = lower(f.fields ->> 'description')
    ) AS is_main
) meaning
-- The symbol's main unit and value belong to its main meaning; another meaning has only those of its own sentence.
CROSS JOIN LATERAL (
    SELECT (array_agg(fields) FILTER (WHERE relation = 'symbol_unit'))[1] AS unit,
        (array_agg(fields) FILTER (WHERE relation = 'symbol_value'))[1] AS value
    FROM (
        SELECT o.relation, o.fields FROM facts o
        WHERE (o.document, o.subject) = (f.document, f.subject) AND o.relation IN ('symbol_unit', 'symbol_value')
            AND (o.sentence_id = f.sentence_id OR meaning.is_main AND (o.best OR o.curated))
        ORDER BY o.curated DESC, o.best DESC, o.probability DESC
    ) ranked
) own
CROSS JOIN LATERAL store.measure(own.unit, own.value) m
WHERE f.relation = 'symbol_description';

COMMENT ON VIEW symbol_descriptions IS
    'One row for each accepted link of a symbol to a description, so a reused letter keeps each meaning.';
COMMENT ON COLUMN symbol_descriptions.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN symbol_descriptions.source IS 'The absolute path of the document''s file.';
COMMENT ON COLUMN symbol_descriptions.symbol IS 'The symbol in canonical LaTeX.';
COMMENT ON COLUMN symbol_descriptions.description IS 'What the symbol means, in the paper''s words.';
COMMENT ON COLUMN symbol_descriptions.unit IS 'The unit as printed.';
COMMENT ON COLUMN symbol_descriptions.value IS 'The value as printed.';
COMMENT ON COLUMN symbol_descriptions.probability IS
    'How sure the model is, from 0 to 1; 1 once a person has accepted the fact.';
COMMENT ON COLUMN symbol_descriptions.page IS 'The page, from 1; null where the format has no pages.';
COMMENT ON COLUMN symbol_descriptions.evidence IS 'The sentence or table cell that says so.';
COMMENT ON COLUMN symbol_descriptions.curated IS 'Whether a person has accepted the fact.';
COMMENT ON COLUMN symbol_descriptions.sentence_id IS 'The sentence''s id, as in the view sentences.';
COMMENT ON COLUMN symbol_descriptions.unit_si IS 'The unit in SI base units, where it can be worked out.';
COMMENT ON COLUMN symbol_descriptions.value_si IS 'The value in unit_si, where it can be worked out.';
COMMENT ON COLUMN symbol_descriptions.best IS 'Whether the model takes it for the symbol''s main description.';
COMMENT ON COLUMN symbol_descriptions.region IS 'The place of its region in the document''s reading order, from 0.';
COMMENT ON COLUMN symbol_descriptions.candidate IS 'The candidate''s number within its document and relation.';
COMMENT ON COLUMN symbol_descriptions.file IS 'The name of the document''s file.';
