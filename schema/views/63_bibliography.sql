CREATE OR REPLACE VIEW bibliography AS
SELECT w.identifier, d.document, w.status, w.record ->> 'title' AS title,
    ARRAY(SELECT jsonb_array_elements_text(w.record -> 'authors')) AS authors,
    (w.record ->> 'year')::integer AS year, w.record ->> 'journal' AS journal, w.record ->> 'publisher' AS publisher,
    w.record ->> 'doi' AS doi, w.record ->> 'arxiv' AS arxiv, w.record ->> 'abstract' AS abstract,
    w.record ->> 'licence' AS licence, w.url, w.path, w.sha256, w.bytes, w.fetched_at, w.priority, w.error
FROM store.works w
LEFT JOIN (
    SELECT w.id, d.document FROM store.works w
    JOIN documents d ON coalesce(substring(d.source FROM '^(.*)\.unpacked/'), d.source) = w.path
    UNION
    SELECT w.id, d.document FROM store.works w JOIN documents d ON lower(d.doi) = w.record ->> 'doi'
) d USING (id)
WHERE d.document IS NOT NULL OR coalesce(current_setting('kbc.collection', true), '') = '';

COMMENT ON VIEW bibliography IS 'One row for each work that kbc fetch was asked for, and each document made of it.';
COMMENT ON COLUMN bibliography.identifier IS 'What was asked for: doi:, arxiv: or a URL.';
COMMENT ON COLUMN bibliography.document IS 'The document that was built from its file or has its DOI, if any.';
COMMENT ON COLUMN bibliography.status IS 'waiting, fetched, failed, or closed where there is no open link.';
COMMENT ON COLUMN bibliography.title IS 'The title.';
COMMENT ON COLUMN bibliography.authors IS 'The authors'' names, in order.';
COMMENT ON COLUMN bibliography.year IS 'The year of publication.';
COMMENT ON COLUMN bibliography.journal IS 'The journal, or arXiv''s reference to one.';
COMMENT ON COLUMN bibliography.publisher IS 'The publisher.';
COMMENT ON COLUMN bibliography.doi IS 'The DOI, in lower case.';
COMMENT ON COLUMN bibliography.arxiv IS 'The arXiv id, with its version.';
COMMENT ON COLUMN bibliography.abstract IS 'The abstract, as plain text.';
COMMENT ON COLUMN bibliography.licence IS 'The address of its licence.';
COMMENT ON COLUMN bibliography.url IS 'The link that gave the file.';
COMMENT ON COLUMN bibliography.path IS 'The absolute path of the file.';
COMMENT ON COLUMN bibliography.sha256 IS 'The file''s SHA-256 checksum.';
COMMENT ON COLUMN bibliography.bytes IS 'The file''s size.';
COMMENT ON COLUMN bibliography.fetched_at IS 'When the file was downloaded.';
COMMENT ON COLUMN bibliography.priority IS 'Higher ones are fetched first.';
COMMENT ON COLUMN bibliography.error IS 'Why it failed.';
