version: 1
name: falls clinic
course_m: 3
read: {rate_hz: 100}
read_labels: {names: {rise: stand_up, sit: sit_down}}
recordings:
  - {id: a, person: 010, group: no, visit: 2024-03-04, files: {trunk: a.csv}, labels: a.txt}
  - {id: b, person: 010, files: {trunk: a.csv, wrist: b.csv}, offset_s: 1.5, labels: none}
  - {id: c, person: 011, files: {wrist: b.csv}, course_m: 7}
  - {id: d, person: 012, files: {trunk: absent.csv}}
