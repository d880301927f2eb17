-- The return of each mix in each month in which all its parts have a return. With w a part's
-- weight, g its growth since the mix was last at its target weights, and r its return,
--     1 + return = (1 + sum(w g r) / sum(w g)) * (1 - fee)^(1/12).
-- The mix is at its target weights when they are set, at each rebalancing, and after a missing
-- month. A mix that borrows can lose more than it has, which counts as -100%. The mix then holds
-- nothing, so its return is 0 in each later month in which any of its parts has a return. A mix
-- needs the returns of the mixes that it holds. No engine can aggregate inside a recursive query,
-- so there is a pass for each layer; all passes but the last are for held mixes alone. Each CTE is
-- read only once, because Spark plans it again for every reader.
-- grain: series_key, month_number
-- after: mix_errors
-- columns: series_key integer, month_number integer, total_return number

with targets as (
    select
        weights.*,
        series.series_key as mix_key,
        mixes.fee,
        case mixes.rebalance
            when 'month' then 1 when 'quarter' then 3 when 'year' then 12 else 1000000
        end as rebalance_months,
        weights.mix_id in (select held.id from {{ ref('mix_weights') }} as held) as is_held
    from {{ ref('mix_weights') }} as weights
    inner join {{ ref('mixes') }} as mixes on weights.mix_id = mixes.mix_id
    inner join {{ ref('part_series') }} as series on weights.mix_id = series.id
),

{% for layer in range(1, var('mix_layers') + 1) %}
known_{{ layer }} as (
    select * from {{ ref('part_months') }}
    {% if not loop.first %}
    union all
    select * from mix_months_{{ layer - 1 }}
    {% endif %}
),

earned_{{ layer }} as (
    select
        targets.mix_key,
        targets.weights_key,
        targets.id,
        targets.weight,
        targets.fee,
        months.month_number,
        months.month_number // targets.rebalance_months as rebalancing,
        months.total_return,
        count(*) over (partition by targets.weights_key, months.month_number) = targets.parts
            as is_whole
    from targets
    inner join known_{{ layer }} as months
        on
            targets.series_key = months.series_key
            and months.month_number between targets.from_month and targets.to_month
    where {{ 'true' if loop.last else 'targets.is_held' }}
),

drifted_{{ layer }} as (
    select
        runs.mix_key,
        runs.month_number,
        runs.fee,
        runs.is_whole,
        runs.total_return,
        runs.weight * {{ growth_or_ruin('coalesce(sum(runs.log_growth) over earlier, 0)') }}
            as worth
    from (
        select
            earned.*,
            {{ log_or_ruin('earned.total_return') }} as log_growth,
            earned.month_number - row_number() over (
                partition by earned.weights_key, earned.id, earned.is_whole
                order by earned.month_number
            ) as run
        from earned_{{ layer }} as earned
    ) as runs
    window earlier as (
        partition by runs.weights_key, runs.id, runs.is_whole, runs.run, runs.rebalancing
        order by runs.month_number rows between unbounded preceding and 1 preceding
    )
),

grown_{{ layer }} as (
    select
        mix_key,
        month_number,
        case
            when bool_and(is_whole) and sum(worth) > 1e-12
                then sum(worth * total_return) / sum(worth)
        end as gross_return,
        power(1 - fee, cast(1 as double) / 12) as kept_after_fee
    from drifted_{{ layer }}
    group by mix_key, month_number, fee
),

mix_months_{{ layer }} as (
    select
        marked.mix_key as series_key,
        marked.month_number,
        case
            when marked.month_number = marked.loss_month then -1e0
            when marked.month_number > marked.loss_month then 0
            else marked.gross_return * marked.kept_after_fee + (marked.kept_after_fee - 1)
        end as total_return
    from (
        select
            grown.*,
            min(case when grown.gross_return <= -1 + 1e-12 then grown.month_number end)
                over (partition by grown.mix_key) as loss_month
        from grown_{{ layer }} as grown
    ) as marked
    where marked.gross_return is not null or marked.month_number > marked.loss_month
){{ ',' if not loop.last }}

{% endfor %}
select * from mix_months_{{ var('mix_layers') }}
