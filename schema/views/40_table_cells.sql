-- OFFSET 0 makes each call one look-up by key, whatever the planner believes of the table's size.
CREATE OR REPLACE FUNCTION store.cell_text(document integer, region integer, cell integer) RETURNS TABLE (text text)
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT c.text FROM store.cells c
    WHERE (c.document_id, c.region_position, c.position) = (document, region, cell) OFFSET 0;
END;

COMMENT ON FUNCTION store.cell_text IS 'The text of a cell.';

CREATE OR REPLACE VIEW table_cells AS
SELECT d.document, t.label, t.page, c.row, c.col, c.text,
    (
        SELECT string_agg(h.text, ' / ' ORDER BY level)
        FROM unnest(c.row_headers) WITH ORDINALITY AS headers (position, level)
        CROSS JOIN LATERAL store.cell_text(c.document_id, c.region_position, headers.position) h
    ) AS row_header,
    (
        SELECT string_agg(h.text, ' / ' ORDER BY level)
        FROM unnest(c.column_headers) WITH ORDINALITY AS headers (position, level)
        CROSS JOIN LATERAL store.cell_text(c.document_id, c.region_position, headers.position) h
    ) AS column_header,
    c.rowspan, c.colspan, c.header, c.box, t.position AS region, caption.text AS caption, d.source, d.file
FROM store.cells c
JOIN store.regions t ON (t.document_id, t.position) = (c.document_id, c.region_position)
JOIN documents d ON d.document = c.document_id
LEFT JOIN store.regions caption ON (caption.document_id, caption.position) = (t.document_id, t.caption_position);

COMMENT ON VIEW table_cells IS 'One row for each cell of a table, with the headers of its row and column.';
COMMENT ON COLUMN table_cells.document IS 'The document''s id, as in the view documents.';
COMMENT ON COLUMN table_cells.label IS 'The printed number of the table.';
COMMENT ON COLUMN table_cells.page IS 'The page, from 1; null where the format has no pages.';
COMMENT ON COLUMN table_cells.row IS 'The cell''s first row, from 0.';
COMMENT ON COLUMN table_cells.col IS 'The cell''s first column, from 0.';
COMMENT ON COLUMN table_cells.text IS 'The cell''s text, with math as LaTeX between dollar signs.';
COMMENT ON COLUMN table_cells.row_header IS 'The cells that name its row, outermost first, joined by slashes.';
COMMENT ON COLUMN table_cells.column_header IS 'The head cells above it, outermost first, joined by slashes.';
COMMENT ON COLUMN table_cells.rowspan IS 'How many rows it covers.';
COMMENT ON COLUMN table_cells.colspan IS 'How many columns it covers.';
COMMENT ON COLUMN table_cells.header IS 'Whether it is in the head of the table.';
COMMENT ON COLUMN table_cells.box IS 'x0, y0, x1 and y1 on the page, from the top left.';
COMMENT ON COLUMN table_cells.region IS 'The table''s place in the document''s reading order, from 0.';
COMMENT ON COLUMN table_cells.caption IS 'The table''s caption.';
COMMENT ON COLUMN table_cells.source IS 'The absolute path of the document''s file.';
COMMENT ON COLUMN table_cells.file IS 'The name of the document''s file.';
