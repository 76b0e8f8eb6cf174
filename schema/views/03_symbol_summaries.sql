CREATE OR REPLACE VIEW store.symbol_summaries AS
SELECT document_id, subject,
    (array_agg(leader) FILTER (WHERE relation = 'symbol_description'))[1] AS description,
    (array_agg((leader).fields) FILTER (WHERE relation = 'symbol_unit'))[1] AS unit,
    (array_agg((leader).fields) FILTER (WHERE relation = 'symbol_value'))[1] AS value
FROM (
    -- An accepted fact comes before the model's best, and a rejected best gives way to the next most probable.
    SELECT document_id, subject, relation,
        (array_agg(f ORDER BY curated DESC, best DESC, decision_id DESC, probability DESC, candidate_position)
            FILTER (WHERE NOT rejected))[1] AS leader
    FROM store.judged_facts f
    GROUP BY document_id, subject, relation
    HAVING bool_or(best OR curated) AND NOT bool_and(rejected)
) leaders
GROUP BY document_id, subject;

COMMENT ON VIEW store.symbol_summaries IS 'For each symbol of a document, its leading description, unit and value.';
COMMENT ON COLUMN store.symbol_summaries.document_id IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN store.symbol_summaries.subject IS 'The symbol in canonical LaTeX.';
COMMENT ON COLUMN store.symbol_summaries.description IS 'The row of judged_facts that describes it.';
COMMENT ON COLUMN store.symbol_summaries.unit IS 'The fields of its symbol_unit fact.';
COMMENT ON COLUMN store.symbol_summaries.value IS 'The fields of its symbol_value fact.';
