-- Drops the steps that a compiled script built. It lists them before it begins, so those of a script
-- that was cut short are known too.
do $fundsql$
declare
    home constant text := {{ literal(schema) }};
    journal constant regclass := to_regclass(format('%I.{{ journal }}', home));
    listed text[];
    item record;
begin
    if journal is null then
        return;
    end if;
    execute format('select names from %s', journal) into listed;
    for item in
        select
            case relkind when 'v' then 'view' else 'table' end as kind,
            string_agg(oid::regclass::text, ', ') as relations
        from pg_class
        where relnamespace = to_regnamespace(quote_ident(home)) and relname = any(listed)
        group by 1 order by 1 desc
    loop
        execute format('drop %s %s', item.kind, item.relations);
    end loop;
    execute format('drop view %s', journal);
end
$fundsql$
