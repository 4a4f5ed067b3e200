# Made up. Dollars, a rate beside a price for each seat, additions of both kinds, and bounds that hold.
format: 2
product: aviation
name: Воздушные суда
currencies: USD; EUR
term_rule: days
coefficient_bounds: [0.6, 2]
beyond_bounds: hold
cap: 6
risks:
  hull: {name: Каско, rate_bounds: 0.8..5, sums: 50000..inf}
  seats: {name: Ответственность перед пассажирами, rate_unit: money}
inputs:
  craft: {name: Тип, type: choice, per: object, required: yes, choices: {jet: Реактивный, prop: Винтовой, heli: Вертолёт}}
  engines: {name: Двигателей, type: whole, per: object, default: 2, bounds: [1, 4]}
  use: {name: Работы, type: choice, choices: {line: Рейсы, farm: Химические, school: Учебные}}
  places: {name: Кресел, type: whole, per: object}
  hours: {name: Налёт в год, type: whole, default: 500}
  hundreds: {name: Сотен часов, formula: round(hours / 100)}
factors:
  rate:
    name: Тариф каско
    role: base
    kind: table
    risks: hull
    row_input: [craft, engines, use, currency]
    table: |
      | craft | engines | use  | currency | rate |
      |-------|---------|------|----------|------|
      # chemical work is priced alike for all
      | *     | *       | farm | *        | 4.5 %    |
      | jet   | *       | *    | EUR      | 1.1      |
      | jet   | *       | *    | *        | 1.0      |
      | prop  | 1       | *    | *        | 2.4      |  # one engine
      | prop  | 2..4    | *    | *        | 1.8      |
      | heli  | *       | *    | *        | 2.5..3.5 |
  per_seat: {name: Цена за кресла, role: base, kind: formula, risks: [seats], formula: '200 + 35 * max(places, 4)'}
  war: {name: Военные риски, role: addition, kind: range, risks: [hull], allowed: -0.1..0.6}
  flown: {name: Налёт, kind: formula, formula: 0.75 + hundreds / 20}
  school: {name: Обучение, kind: formula, formula: 1.6, allowed_when: 'craft in ("prop", "heli") and hours > 900'}
  fleet:
    name: Парк
    kind: table
    row_input: total_count
    table: |
      | до 2       | 1   |
      | 3 и более  | 0.9 |
rules:
  big: {when: total_sum > 50000000, action: refer, message: Нужно перестрахование.}
