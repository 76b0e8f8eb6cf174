CREATE OR REPLACE FUNCTION store.in_collection(document integer) RETURNS boolean
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM store.memberships WHERE (document_id, collection) = (document, current_setting('kbc.collection'))
    );
END $$;

COMMENT ON FUNCTION store.in_collection IS 'Whether a document is in the collection that kbc.collection names.';

-- It is inlined, and a query with no collection never gets as far as the look-up.
CREATE OR REPLACE FUNCTION store.shown(document integer) RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE
RETURN coalesce(current_setting('kbc.collection', true), '') = '' OR store.in_collection(document);

COMMENT ON FUNCTION store.shown IS 'Whether the public views show a document: all do, unless kbc.collection is set.';
