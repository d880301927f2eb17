-- A temporary view of each input table, whatever the case of its names. One that is missing is empty.
do $fundsql$
declare
    home constant text := {{ literal(schema) }};
    -- A first run makes the schema, with blank tables to fill, if it may.
    is_new constant boolean := has_database_privilege(current_database(), 'create')
        and not exists (select from pg_namespace where lower(nspname) = lower(home));
    item record;
    matches regclass[];
begin
    if is_new then
        execute format('create schema %I', home);
    end if;
    for item in
        select * from (values
{% for name, blank in blanks.items() %}
            ({{ literal(name) }}, {{ literal(blank) }}){{ ',' if not loop.last else '' }}
{% endfor %}
        ) as inputs (name, blank)
    loop
        if is_new then
            execute format('create table %I.%I as %s', home, item.name, item.blank);
        end if;
        matches := array(
            select pg_class.oid from pg_class inner join pg_namespace on relnamespace = pg_namespace.oid
            where lower(nspname) = lower(home) and lower(relname) = item.name
                and relkind in ('r', 'v', 'm', 'f', 'p')
            order by (nspname, relname) = (home, item.name) desc
            fetch first row with ties
        );
        if cardinality(matches) > 1 then
            raise 'Bad input: % differ only in case. Rename all but one.', array_to_string(matches, ' and ');
        end if;
        execute format('create or replace temporary view %I as %s', '{{ prefix }}' || item.name, coalesce(
            (
                select 'select ' || string_agg(format('%I as %I', attname, lower(attname)), ', ')
                    || ' from ' || matches[1]
                from pg_attribute where attrelid = matches[1] and attnum > 0 and not attisdropped
            ),
            item.blank
        ));
    end loop;
end
$fundsql$
