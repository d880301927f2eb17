-- Every account, and its kind, which says what is given and what is to be calculated.
--     statement    values and flows give its returns
--     plan         a series and flows give its values
--     net assets   a series and values give its flows
-- An account opens with its first value or flow. If values, flows and a series are all given, the
-- series is not used. A row that names no currency takes the currency of the account's other rows,
-- and a fund's net assets take the fund's currency.
-- grain: account_id
-- columns: account_id text, account_key integer, name text, kind text, series_id text,
--     other_series_id text, benchmark_id text, opening_date date, last_value_date date,
--     last_flow_date date, unit text, other_unit text, shares_months boolean, source_key integer

-- Each month is a bit in a block of 48, which finds a month with two rows without sorting anything.
with blocks as (
    select
        account_id,
        series_id,
        unit,
        min(date) as opening_date,
        max(case when value is not null then date end) as last_value_date,
        max(case when cash_flow <> 0 then date end) as last_flow_date,
        min(source_key) as source_key,
        {{ repeats_a_bit('cast(1 as bigint) << (month_number % 48)') }} as shares_months
    from (
        select
            entries.*,
            {{ month_of('entries.date') }} as month_number
        from {{ ref('account_rows') }} as entries
    ) as numbered
    group by account_id, series_id, unit, month_number - month_number % 48
),

given as (
    select
        account_id,
        min(series_id) as series_id,
        nullif(max(series_id), min(series_id)) as other_series_id,
        min(opening_date) as opening_date,
        max(last_value_date) as last_value_date,
        max(last_flow_date) as last_flow_date,
        min(unit) as unit,
        nullif(max(unit), min(unit)) as other_unit,
        min(source_key) as source_key,
        -- Rows that differ in their series or currency were in different blocks.
        bool_or(shares_months) or count(distinct coalesce(series_id, '')) > 1
        or count(distinct coalesce(unit, '')) > 1 as shares_months
    from blocks
    group by account_id
),

kinds as (
    select
        given.*,
        case
            when series_id is null then 'statement'
            when coalesce(last_value_date, opening_date) = opening_date then 'plan'
            when coalesce(last_flow_date, opening_date) = opening_date then 'net assets'
            else 'statement'
        end as kind
    from given
)

select
    kinds.account_id,
    cast(row_number() over (order by kinds.account_id) as integer) as account_key,
    coalesce(portfolios.name, kinds.account_id) as name,
    kinds.kind,
    kinds.series_id,
    kinds.other_series_id,
    coalesce(benchmarks.return_id, portfolios.benchmark_id) as benchmark_id,
    kinds.opening_date,
    kinds.last_value_date,
    kinds.last_flow_date,
    coalesce(kinds.unit, case when kinds.kind = 'net assets' then funds.currency end) as unit,
    kinds.other_unit,
    kinds.shares_months,
    kinds.source_key
from kinds
left join {{ ref('portfolios') }} as portfolios on kinds.account_id = portfolios.portfolio_id
left join {{ ref('portfolios') }} as benchmarks on portfolios.benchmark_id = benchmarks.portfolio_id
left join {{ ref('series_currencies') }} as funds on kinds.series_id = funds.id
