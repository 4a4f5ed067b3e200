# Made up. It has a part of every kind, and the checks find nothing in it.
format: 2
product: hull
name: {ru: Каско, en: Motor hull}
object_label: {ru: Автомобиль, en: Vehicle}
currencies: [RUB, EUR]
load: 25
term_rule: months
coefficient_bounds: 0.5..2.5
final_rate_decimals: 3
minimum_premium: 5000
payment_plans:
  halves:
    name: {ru: Пополам, en: Halves}
    shares: 50; 50
    due_months: 0; 6
    allowed_when: months >= 12
endorsements:
  amendments: days
  allows_termination: yes
  refunds: {risk_ceased: pro_rata, agreement: less_load}
risks:
  damage:
    name: {ru: Ущерб, en: Damage}
    rate_bounds: 2..12
    sums: 100000..inf
  theft:
    name: {ru: Угон, en: Theft}
  roadside:
    name: {ru: Помощь на дороге, en: Roadside}
    rate_unit: money
    approved_rate: 1500
lists:
  drivers:
    name: {ru: Водители, en: Drivers}
    size: 0..4
inputs:
  vehicle:
    name: {ru: Тип, en: Type}
    type: choice
    per: object
    required: yes
    choices:
      car: {ru: Легковой, en: Car}
      truck: {ru: Грузовой, en: Truck}
  made:
    name: {ru: Дата выпуска, en: Date made}
    type: date
    required: yes
  car_age:
    name: {ru: Возраст машины, en: Vehicle's age}
    type: whole
    formula: years(made)
  tracker:
    name: {ru: Маяк, en: Tracker}
    type: choice
    default: no
    choices: {yes: Да, no: Нет}
  franchise:
    name: {ru: Франшиза, en: Franchise}
    type: decimal
    none_value: 0
  birth:
    name: {ru: Дата рождения, en: Born}
    type: date
    list: drivers
    required: yes
  experience:
    name: {ru: Стаж, en: Experience}
    type: whole
    list: drivers
    required: yes
  age:
    name: {ru: Возраст, en: Age}
    type: whole
    formula: years(birth)
factors:
  rates:
    name: {ru: Тарифы, en: Rates}
    role: base
    kind: table
    risks: [damage, theft]
    row_input: [vehicle, sum_insured]
    column_input: risk
    table: |
      | vehicle | sum_insured | damage | theft |
      | car     | (0, 500000] | 4.95   | 3.00  |
      | car     | (500000, ∞) | 4.94   | 3.00  |
      | truck   | *           | 2.86   | 3.15  |
  tracked:
    name: {ru: Скидка за маяк, en: Tracked}
    role: addition
    kind: formula
    formula: -0.5
    risks: [theft]
    allowed_when: tracker == "yes"
  season:
    name: {ru: Сезон, en: Season}
    role: term
    kind: range
    allowed: 0.3..0.9
    allowed_when: months < 12
  wear:
    name: {ru: Износ, en: Wear}
    kind: formula
    formula: 1 + 0.05 * min(car_age, 10)
    risks: [damage]
  driver:
    name: {ru: Возраст и стаж, en: Driver}
    kind: table
    risks: [damage]
    row_input: age
    column_input: experience
    table: |
      | age      | [0, 2] | [3, ∞) |
      | [18, 24] | 1.5    | 1.3    |
      | [25, ∞)  | 1.2    | 0.95   |
  any_driver:
    name: {ru: Любой водитель, en: Any driver}
    kind: formula
    formula: 1.4
    risks: [damage]
    allowed_when: drivers == 0
  deductible:
    name: {ru: Размер франшизы, en: Deductible}
    kind: table
    interpolate: yes
    risks: [damage]
    row_input: franchise
    table: |
      | 1 | 0.9  |
      | 3 | 0.8  |
      | 5 | 0.75 |
  underwriter:
    name: {ru: Оценка, en: Assessment}
    kind: range
    allowed: 0.7..1.5
rules:
  old:
    when: car_age > 15
    action: decline
    message: {ru: Слишком старый., en: Too old.}
    risks: [theft]
examples:
  - name: Два водителя
    # 4.94 × 1.10 × 1.3 × 0.85 = 6.00457, so 6.005 %; (3.00 − 0.5) %; and 1 500
    premium: 86550.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      currency: RUB
      payment_plan: halves
      inputs: {franchise: 2, made: 2024-06-01}
      lists:
        drivers:
          - {birth: 2005-03-01, experience: 3}
          - {birth: 1980-01-01, experience: 20}
      objects:
        - name: Седан
          sum_insured: 1000000
          inputs: {vehicle: car, tracker: yes}
          coefficients: {underwriter: 1}
          covers:
            - {risk: damage}
            - {risk: theft, sum_insured: 1000000, coefficients: {underwriter: 1.0}}
            - {risk: roadside}
document:
  legal_basis: Закон № 4015-1
sections:
  method: {name: Пояснения, place: appendix, text: Считается по годам.}
