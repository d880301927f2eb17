-- Returns that could be true, but are likelier to be in the wrong unit. A file has one warning of
-- each kind. A series is suspect if
--     its typical return is over 15% a month or 6% a day, unless it has large losses and either
--     has a stated unit or is one of the more volatile in a file of ordinary returns;
--     one return is over 100%, and looks typed without its % sign: it has two decimals at most, or
--     is thirty times the typical one in a file of calm series;
--     or it gains 2.5% a month with no large loss, and every figure has two decimals at most, as
--     the returns of a low-volatility fund do when written in percent.
-- A stated unit suppresses the last two tests, except for a return of over 500%. Filed returns have
-- checks of their own.
-- grain: code, id, message
-- kind: input check
-- needs: returns

with judged as (
    select
        series.*,
        case
            when
                observations >= 3 and typical_size > case when is_daily then 0.06 else 0.15 end
                and not (unit_stated and lowest < -0.2)
                and not (
                    file_series >= 5 and lowest < -0.2 and typical_size < 4 * file_size
                    and file_size < case when is_daily then 0.06 else 0.15 end
                )
                then 'extreme_returns'
            when looks_like_percent then 'extreme_returns'
            when
                highest > case when unit_stated then 5 else 1 end
                and (
                    {{ has_two_decimals('highest') }}
                    or (highest > 30 * other_size and (file_size < 0.06 or file_series < 5))
                )
                then 'extreme_returns'
            -- If the lowest, the highest and the sum have two decimals, almost certainly every
            -- value does.
            when
                not unit_stated and observations >= 12 and lowest between -0.2 and highest - 0.05
                and mean > case when is_daily then 0.005 else 0.025 end
                and {{ has_two_decimals('lowest') }} and {{ has_two_decimals('highest') }}
                and {{ has_two_decimals('mean * observations') }}
                then 'may_be_percent'
        end as code
    from {{ ref('series_scales') }} as series
    where
        input_table = 'returns' and not is_rate_a_day and (unit_stated or not looks_like_percent)
        and source_key not in (
            select filings.source_key from {{ source('sources') }} as filings
            where filings.shape = 'filing'
        )
),

placed as (
    select
        judged.*,
        row_number() over (partition by source_key, code order by highest desc, id asc) as place
    from judged
    where code is not null
)

select
    'warning' as severity,
    'returns' as input_table,
    {{ only_id('id') }} as id,
    {{ blank('date') }} as date,
    code,
    {{ say('{}: {}. ', 'source_name', first_few(say(
        '{} is read as returns from {} to {}', 'id', percent('lowest'), percent('highest')
    ), 'place')) }} || case
        when code = 'may_be_percent'
            then
                'The figures may be in percent: every one has two decimals at most, and none is a '
                || {{ literal('large loss. ' ~ unit_remedy()) }}
        when unit_stated
            then
                'That is implausible in the stated unit. Check the unit, and that the figures are '
                || 'returns and not rates or prices.'
        else 'If some or all of the figures are in percent, correct them or set input.unit.'
    end as message
from placed
group by source_key, source_name, unit_stated, code
