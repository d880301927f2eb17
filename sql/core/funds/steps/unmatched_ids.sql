-- Ids that match nothing in the inputs. A missing index or risk-free series stops the run; the rest
-- are warnings.
-- grain: input_table, id, problem

with skipped as (
    select min(message) as message from {{ source('notes') }}
    where code = 'file_skipped'
),

referring as (
    select
        'error' as severity,
        case when named.named_in not like '--%' then named.named_in end as input_table,
        named.id,
        'series' as kind,
        {{ say(
            "{} names the {} '{}', which is not in returns, prices or rates.",
            'named.named_in', 'named.role', 'named.id'
        ) }}
        || case
            when named.named_in = '--risk-free' then ' A constant rate is written like 4%.'
            else ''
        end || coalesce(' It may be in what was not read. ' || skipped.message, '') as problem
    from {{ ref('series_references') }} as named
    cross join skipped
    where {{ literal(var('has_series') or 'accounts' in var('given')) }}
    union all
    select
        'error' as severity,
        'accounts' as input_table,
        series_id as id,
        'series' as kind,
        {{ say(
            "The account {} follows '{}', which is not a fund, index or mix with returns.",
            'min(account_id)', 'series_id'
        ) }} as problem
    from {{ ref('account_list') }}
    where kind <> 'statement'
    group by series_id
    {% for table, column, kind, problem in [
        ('funds', 'fund_id', 'series', 'has no returns or prices'),
        ('distributions', 'id', 'prices', 'has no prices, so its distributions are not used'),
        ('loads', 'fund_id', 'fund', 'is not a fund, so its loads are not used'),
        ('category_history', 'fund_id', 'fund', 'is not a fund, so its history is not used'),
        ('categories', 'category', 'category', 'is not the category of any fund'),
        ('asset_classes', 'broad_asset_class', 'broad asset class',
            'is not the broad_asset_class of any row in categories, so no fund gets its index'),
        ('portfolios', 'portfolio_id', 'portfolio', 'has no holdings'),
        ('portfolios', 'benchmark_id', 'portfolio',
            'is a benchmark with no holdings, so nothing is attributed against it'),
        ('portfolios', 'return_id', 'series',
            'has no returns or prices, so there is no return gap'),
    ] if column in var('given').get(table, []) and (var('has_series') or kind == 'portfolio') %}
    union all
    select
        'warning' as severity,
        '{{ table }}' as input_table,
        {{ column }} as id,
        '{{ kind }}' as kind,
        {{ say("'{}' in " ~ table ~ ' ' ~ problem ~ '.', column) }} as problem
    from {{ source(table) }}
    where {{ column }} is not null and not from_publisher
    group by {{ column }}
    {% endfor %}
    {% for setting, kind, lacking in [
        ('style.overlaps', 'portfolio', 'holdings'), ('mpt.correlations', 'series', 'returns'),
    ] if var(setting) %}
    union all
    select
        'error' as severity,
        cast(null as varchar) as input_table,
        id,
        '{{ kind }}' as kind,
        {{ say("{} names '{}', which has no {}.", literal(setting), 'id', literal(lacking)) }}
            as problem
    from {{ listed(var(setting), 'id', 'varchar') }} as asked
    {% endfor %}
)

select referring.*
from referring
left join {{ ref('known_ids') }} as known on referring.kind = known.kind and referring.id = known.id
where known.id is null
