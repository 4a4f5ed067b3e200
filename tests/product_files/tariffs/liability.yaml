# Made up. A price by layers of turnover, a curve of limits, a risk with statistics, and two lists.
format: 2
product: liability
name: Ответственность производителя
quantile_table: classic
guarantee: 0.95
rate_decimals: 2
load: 30
allowed_loads: 20..30
term_rule: months
risks:
  products: {name: Вред от продукции, rate_unit: money, sums: 1000000..20000000}
  recall:
    name: Отзыв продукции
    contracts: 10000
    perils: [{probability: 0.02, payout_ratio: 0.25}]  # 0.81 %, as the cargo's damage
lists:
  markets: {name: Рынки сбыта, size: 1..inf}
  claims: {name: Прошлые убытки}
inputs:
  turnover: {name: Выручка, type: decimal, required: yes, bounds: '(0, inf)'}
  millions: {name: Выручка в миллионах, type: whole, formula: ceil(turnover / 1000000)}
  region: {name: Регион, type: choice, list: markets, required: yes, choices: {home: Россия, asia: Азия, 50states: США}}
  paid: {name: Выплата, type: decimal, list: claims, required: yes}
  share: {name: Доля в лимите, type: decimal, unit: '%', formula: 100 * paid / sum_insured}
factors:
  layers:
    name: Цена по слоям выручки
    role: base
    kind: formula
    risks: [products]
    formula: >-
      400 * min(millions, 50) + 250 * max(0, min(millions, 200) - 50)
      + 100 * max(0, millions - 200)
  limit:
    name: Лимит
    kind: table
    interpolate: yes
    risks: [products]
    row_input: sum_insured
    column_input: months
    table: |
      | sum_insured | 1..12 | *   |
      | 1000000     | 1     | 1   |
      | 5000000     | 1.8   | 1.7 |
      | 20000000    | 3     | 2.6 |
  market:
    name: Рынок
    kind: table
    row_input: region
    table: |
      | home     | 1   |
      | asia     | 1.2 |
      | 50states | 3   |
  record: {name: Наибольший убыток, kind: formula, formula: 1 + floor(share / 10) / 10}
  frequency: {name: Частые убытки, kind: formula, formula: 1.25, allowed_when: claims >= 2}
  quality: {name: Контроль качества, kind: range, allowed: 0.8..1.3, required: yes, risks: [recall]}
rules:
  america: {when: region == "50states", action: warn, message: Проверьте оговорку о юрисдикции.}
