# Made up for the tests: a row in each table that format 2 has brought.
format: 2
product: ferries
name: {ru: Паромы, en: Ferries}
currencies: [USD]
term_rule: months
payment_plans:
  halves: {name: {ru: Двумя взносами, en: In halves}, shares: 50; 50, due_months: 0; 3}
endorsements: {allows_termination: yes}
risks:
  hull: {name: {ru: Корпус, en: Hull}, approved_rate: 1.2}
  crew: {name: {ru: Экипаж, en: Crew}, approved_rate: 10, rate_unit: money}
lists:
  masters: {name: {ru: Капитаны, en: Masters}, size: 1..3}
inputs:
  licensed: {name: {ru: Дата диплома, en: Licensed on}, type: date, list: masters, required: yes}
  service: {name: {ru: Стаж, en: Service}, type: whole, formula: years(licensed)}
factors:
  service:
    name: {ru: Стаж капитана, en: Master's service}
    kind: table
    risks: [hull]
    row_input: service
    table: |
      | service | value |
      | [0, 5)  | 1.5   |
      | [5, ∞)  | 1     |
rules:
  novice:
    when: service < 3
    action: warn
    risks: [hull]
    message: {ru: Капитан начинающий., en: A master is new to the work.}
examples:
  - name: A year
    premium: 1200.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines: [{risk: hull, sum_insured: 100000}]
      lists: {masters: [{licensed: 2000-01-01}]}
