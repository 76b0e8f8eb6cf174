CREATE OR REPLACE VIEW votes AS
SELECT c.document_id AS document, c.relation, c.position AS candidate,
    e.voters[cast_vote.voter + 1] AS labeling_function, cast_vote.vote
FROM store.candidates c
JOIN store.extractions e USING (document_id, relation)
CROSS JOIN LATERAL unnest(c.voters, c.votes) AS cast_vote (voter, vote)
WHERE store.shown(c.document_id);

COMMENT ON VIEW votes IS 'One row for each vote of a labeling function on a candidate. Abstentions have none.';
COMMENT ON COLUMN votes.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN votes.relation IS 'The name of the relation.';
COMMENT ON COLUMN votes.candidate IS 'The candidate''s number within its document and relation.';
COMMENT ON COLUMN votes.labeling_function IS 'The name of the labeling function.';
COMMENT ON COLUMN votes.vote IS '1 for true, 0 for false.';
