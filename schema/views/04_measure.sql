CREATE OR REPLACE FUNCTION store.number(field jsonb) RETURNS double precision
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN jsonb_typeof(field) = 'number' THEN field::double precision END;

COMMENT ON FUNCTION store.number IS 'A field of a fact as a number, or null if it is none.';

CREATE OR REPLACE FUNCTION store.measure(unit_fact jsonb, value_fact jsonb)
RETURNS TABLE (unit text, value text, unit_si text, value_si double precision)
LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT chosen ->> 'unit', value_fact ->> 'value', chosen ->> 'unit_si',
        -- A number that was converted from another unit, or from none, must not stand beside this one.
        CASE WHEN coalesce(chosen ->> 'unit_si', '') = coalesce(value_fact ->> 'unit_si', '')
            THEN store.number(value_fact -> 'value_si') END
    FROM (SELECT coalesce(unit_fact, value_fact) AS chosen) unit_source;
END;

COMMENT ON FUNCTION store.measure IS 'A symbol''s unit and value. With no unit of its own, it has that of its value.';
