CREATE OR REPLACE VIEW builds AS
SELECT b.id AS build, b.started_at,
    CASE WHEN b.state = 'running' AND b.updated_at < now() - interval '1 minute' THEN 'stopped' ELSE b.state END AS state,
    b.workers, b.inputs, b.stored, b.unchanged, b.failed, b.pages, round(t.seconds, 1)::float AS seconds,
    round(3600 * b.stored / nullif(t.seconds, 0))::bigint AS documents_an_hour
FROM store.builds b, LATERAL (SELECT extract(epoch FROM b.updated_at - b.started_at) AS seconds) t;

COMMENT ON VIEW builds IS 'One row for each build that had work to do, running ones too.';
COMMENT ON COLUMN builds.build IS 'The build''s id.';
COMMENT ON COLUMN builds.started_at IS 'When it handed out its first document.';
COMMENT ON COLUMN builds.state IS 'running, finished or stopped. One that was killed counts as stopped after a minute.';
COMMENT ON COLUMN builds.workers IS 'The most documents that it could work on at once.';
COMMENT ON COLUMN builds.inputs IS 'The documents that it was given.';
COMMENT ON COLUMN builds.stored IS 'Those that it has read or extracted again.';
COMMENT ON COLUMN builds.unchanged IS 'Those that it found up to date.';
COMMENT ON COLUMN builds.failed IS 'Those that failed.';
COMMENT ON COLUMN builds.pages IS 'The pages that it has read, in formats that have pages.';
COMMENT ON COLUMN builds.seconds IS 'Its wall time so far.';
COMMENT ON COLUMN builds.documents_an_hour IS 'Its throughput: stored documents for each hour of wall time.';

CREATE OR REPLACE VIEW attempts AS
SELECT d.id AS document, d.source, a.seconds, coalesce(d.error, a.relation_error) AS error, a.files, a.options
FROM store.documents d LEFT JOIN store.attempts a ON a.document_id = d.id
WHERE store.shown(d.id);

COMMENT ON VIEW attempts IS 'One row for each document, on the last attempt to build it.';
COMMENT ON COLUMN attempts.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN attempts.source IS 'The absolute path of the document''s file.';
COMMENT ON COLUMN attempts.seconds IS 'The wall time of reading and extracting it; null if it failed.';
COMMENT ON COLUMN attempts.error IS 'Why the document failed, or why a relation failed on it.';
COMMENT ON COLUMN attempts.files IS 'All its files, such as those that a LaTeX source includes.';
COMMENT ON COLUMN attempts.options IS 'The reading options that were not at their defaults.';
