-- What each transaction type and description implies about the row's amount, and whether its source
-- writes the withdrawals in cash_flow with a minus sign. Income, fees and trades stay inside the
-- account, and so are not flows. The first pattern that matches decides, unless that pattern's
-- exception also matches.
-- grain: source_key, flow_type
-- needs: accounts.cash_flow, accounts.deposit, accounts.withdrawal
-- columns: source_key integer, flow_type text, meaning text, is_signed boolean, flows integer,
--     credits integer, source_row integer

{% set fee = '(fees?|charges?|commissions?|(withholding|dividend) tax)' %}
{% set income = '(dividends?|interest|capital gains?|reinvest[a-z]*)' %}
{# 'Transfer fee' is a fee, but 'Top up from dividends' is a flow. #}
{% set moves_money = 'withdr|deposit|contribut|transfer|top.?up|paid out' %}
{% set is_internal %}^(debit: |out: )?(([a-z]+ )?{{ fee }}|buy|sell|bought|sold)(:|$){% endset %}
{% set is_income %}^(credit: |in: )?((deposit )?{{ income }}|income)(:|$){% endset %}
{% set names_internal %}(^| ){{ fee }}([^a-z]|$)|(^|: )(buy|sell|bought|sold)( |$){% endset %}
{% set names_income %}(^| ){{ income }}([^a-z]|$)|: income${% endset %}
{% set patterns = [
    ('internal', is_internal),
    ('income', is_income),
    ('withdrawal', '^(cash |monthly |annual )?(withdr|outflow|redemption|(transfer|paid|money) out'
        '|removal|auszahlung|entnahme|retrait|retirada|prelievo|opname)'),
    ('deposit', '^(cash |monthly |annual |initial )?(deposit|contribution|inflow|subscription'
        '|opening|(transfer|paid|money) in|einzahlung|versement|aportaci|versamento|storting)'),
    ('internal', names_internal, moves_money),
    ('income', names_income, moves_money),
    ('withdrawal', '^(cash |monthly |annual )?(out|debit)(:|$)'),
    ('deposit', '^(cash |monthly |annual |initial )?(in|credit)(:|$)'),
] %}

with types as (
    select
        given.source_key,
        {{ flow_words('given') }} as flow_type,
        min(nullif(given.cash_flow, 0)) as lowest,
        count(*) as flows,
        count(case when given.cash_flow > 0 or given.deposit > 0 then 1 end) as credits,
        min(given.source_row) as source_row
    from {{ source('accounts') }} as given
    where given.cash_flow <> 0 or {{ deposit_less_withdrawal('given') }} <> 0
    group by given.source_key, {{ flow_words('given') }}
)

select
    source_key,
    flow_type,
    case
        {% for rule in patterns %}
        when
            regexp_matches(lower(flow_type), '{{ rule[1] }}')
            {% for exception in rule[2:] %}
            and not regexp_matches(lower(flow_type), '{{ exception }}')
            {% endfor %}
            then '{{ rule[0] }}'
        {% endfor %}
    end as meaning,
    min(lowest) over (partition by source_key) < 0 as is_signed,
    flows,
    credits,
    source_row
from types
