CREATE OR REPLACE VIEW collections AS
SELECT m.collection, d.document, d.source, d.file
FROM store.memberships m JOIN documents d ON d.document = m.document_id;

COMMENT ON VIEW collections IS 'One row for each document of each named collection.';
COMMENT ON COLUMN collections.collection IS 'The name that a build gave it.';
COMMENT ON COLUMN collections.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN collections.source IS 'The absolute path of the document''s file.';
COMMENT ON COLUMN collections.file IS 'The name of the document''s file.';
