# The open data sets that tugbench.datasets.load downloads. docs/datasets.md describes the form
# of an entry, which is also the form of the manifest for a cohort of your own.
version: 1
datasets:
  kiel-tug:
    description: One test with a sensor on the lower back, without labels
    licence: CC0 1.0
    citation: >-
      Warmerdam et al., Sensors 21(17):5833, 2021. Participant pp002 of OpenNeuro ds005258,
      as distributed with KielMAT.
    source: https://raw.githubusercontent.com/neurogeriatricskiel/KielMAT/1357f98c557f4d306d762c49d62f0b55268fe460/kielmat/test/
    placement: trunk
    read: {rate_hz: 200}
    recordings:
      - {id: pp002, person: pp002, files: {trunk: test_data_pham_algorithms.csv}}
    checksums:
      test_data_pham_algorithms.csv: sha256:da50e8c21b0bb09d95c82b50f8d224d00faf0c4a3b3406598ee3c1001a4b5a3c

  uji-tug:
    description: Healthy adults with a phone in a trouser pocket and a watch, labelled from video
    licence: Open Data Commons Attribution 1.0
    citation: >-
      Matey-Sanz, González-Pérez, Casteleyn and Granell, IEEE Journal of Biomedical and Health
      Informatics 28(11), 2024. doi:10.1109/JBHI.2024.3456169
    source: https://raw.githubusercontent.com/GeoTecINIT/tug-automation-sp-sw-rp/fdef66b235deb37508b653be68fa31a31191aa40/01_SENSOR-DATA/01_RAW/
    format: uji
    placement: pocket
    recordings:
      - {id: s01_01, person: s01, files: {pocket: s01/s01_01_sp.json, wrist: s01/s01_01_sw.json}, labels: s01/s01_segments.txt}
      - {id: s01_02, person: s01, files: {pocket: s01/s01_02_sp.json, wrist: s01/s01_02_sw.json}, labels: s01/s01_segments.txt}
      - {id: s01_03, person: s01, files: {pocket: s01/s01_03_sp.json, wrist: s01/s01_03_sw.json}, labels: s01/s01_segments.txt}
      - {id: s01_04, person: s01, files: {pocket: s01/s01_04_sp.json, wrist: s01/s01_04_sw.json}, labels: s01/s01_segments.txt}
      - {id: s01_05, person: s01, files: {pocket: s01/s01_05_sp.json, wrist: s01/s01_05_sw.json}, labels: s01/s01_segments.txt}
      - {id: s01_06, person: s01, files: {pocket: s01/s01_06_sp.json, wrist: s01/s01_06_sw.json}, labels: s01/s01_segments.txt}
      - {id: s02_01, person: s02, files: {pocket: s02/s02_01_sp.json, wrist: s02/s02_01_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_02, person: s02, files: {pocket: s02/s02_02_sp.json, wrist: s02/s02_02_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_03, person: s02, files: {pocket: s02/s02_03_sp.json, wrist: s02/s02_03_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_04, person: s02, files: {pocket: s02/s02_04_sp.json, wrist: s02/s02_04_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_05, person: s02, files: {pocket: s02/s02_05_sp.json, wrist: s02/s02_05_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_06, person: s02, files: {pocket: s02/s02_06_sp.json, wrist: s02/s02_06_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_07, person: s02, files: {pocket: s02/s02_07_sp.json, wrist: s02/s02_07_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_08, person: s02, files: {pocket: s02/s02_08_sp.json, wrist: s02/s02_08_sw.json}, labels: s02/s02_segments.txt}
      - {id: s02_09, person: s02, files: {pocket: s02/s02_09_sp.json, wrist: s02/s02_09_sw.json}, labels: s02/s02_segments.txt}
      - {id: s03_01, person: s03, files: {pocket: s03/s03_01_sp.json, wrist: s03/s03_01_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_02, person: s03, files: {pocket: s03/s03_02_sp.json, wrist: s03/s03_02_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_03, person: s03, files: {pocket: s03/s03_03_sp.json, wrist: s03/s03_03_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_04, person: s03, files: {pocket: s03/s03_04_sp.json, wrist: s03/s03_04_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_05, person: s03, files: {pocket: s03/s03_05_sp.json, wrist: s03/s03_05_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_06, person: s03, files: {pocket: s03/s03_06_sp.json, wrist: s03/s03_06_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_07, person: s03, files: {pocket: s03/s03_07_sp.json, wrist: s03/s03_07_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_08, person: s03, files: {pocket: s03/s03_08_sp.json, wrist: s03/s03_08_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_09, person: s03, files: {pocket: s03/s03_09_sp.json, wrist: s03/s03_09_sw.json}, labels: s03/s03_segments.txt}
      - {id: s03_10, person: s03, files: {pocket: s03/s03_10_sp.json, wrist: s03/s03_10_sw.json}, labels: s03/s03_segments.txt}
      - {id: s04_01, person: s04, files: {pocket: s04/s04_01_sp.json, wrist: s04/s04_01_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_02, person: s04, files: {pocket: s04/s04_02_sp.json, wrist: s04/s04_02_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_03, person: s04, files: {pocket: s04/s04_03_sp.json, wrist: s04/s04_03_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_04, person: s04, files: {pocket: s04/s04_04_sp.json, wrist: s04/s04_04_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_05, person: s04, files: {pocket: s04/s04_05_sp.json, wrist: s04/s04_05_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_06, person: s04, files: {pocket: s04/s04_06_sp.json, wrist: s04/s04_06_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_07, person: s04, files: {pocket: s04/s04_07_sp.json, wrist: s04/s04_07_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_08, person: s04, files: {pocket: s04/s04_08_sp.json, wrist: s04/s04_08_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_09, person: s04, files: {pocket: s04/s04_09_sp.json, wrist: s04/s04_09_sw.json}, labels: s04/s04_segments.txt}
      - {id: s04_10, person: s04, files: {pocket: s04/s04_10_sp.json, wrist: s04/s04_10_sw.json}, labels: s04/s04_segments.txt}
      - {id: s05_01, person: s05, files: {pocket: s05/s05_01_sp.json, wrist: s05/s05_01_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_02, person: s05, files: {pocket: s05/s05_02_sp.json, wrist: s05/s05_02_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_03, person: s05, files: {pocket: s05/s05_03_sp.json, wrist: s05/s05_03_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_04, person: s05, files: {pocket: s05/s05_04_sp.json, wrist: s05/s05_04_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_05, person: s05, files: {pocket: s05/s05_05_sp.json, wrist: s05/s05_05_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_06, person: s05, files: {pocket: s05/s05_06_sp.json, wrist: s05/s05_06_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_07, person: s05, files: {pocket: s05/s05_07_sp.json, wrist: s05/s05_07_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_08, person: s05, files: {pocket: s05/s05_08_sp.json, wrist: s05/s05_08_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_09, person: s05, files: {pocket: s05/s05_09_sp.json, wrist: s05/s05_09_sw.json}, labels: s05/s05_segments.txt}
      - {id: s05_10, person: s05, files: {pocket: s05/s05_10_sp.json, wrist: s05/s05_10_sw.json}, labels: s05/s05_segments.txt}
      - {id: s06_01, person: s06, files: {pocket: s06/s06_01_sp.json, wrist: s06/s06_01_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_02, person: s06, files: {pocket: s06/s06_02_sp.json, wrist: s06/s06_02_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_03, person: s06, files: {pocket: s06/s06_03_sp.json, wrist: s06/s06_03_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_04, person: s06, files: {pocket: s06/s06_04_sp.json, wrist: s06/s06_04_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_05, person: s06, files: {pocket: s06/s06_05_sp.json, wrist: s06/s06_05_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_06, person: s06, files: {pocket: s06/s06_06_sp.json, wrist: s06/s06_06_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_07, person: s06, files: {pocket: s06/s06_07_sp.json, wrist: s06/s06_07_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_08, person: s06, files: {pocket: s06/s06_08_sp.json, wrist: s06/s06_08_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_09, person: s06, files: {pocket: s06/s06_09_sp.json, wrist: s06/s06_09_sw.json}, labels: s06/s06_segments.txt}
      - {id: s06_10, person: s06, files: {pocket: s06/s06_10_sp.json, wrist: s06/s06_10_sw.json}, labels: s06/s06_segments.txt}
      - {id: s07_01, person: s07, files: {pocket: s07/s07_01_sp.json, wrist: s07/s07_01_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_02, person: s07, files: {pocket: s07/s07_02_sp.json, wrist: s07/s07_02_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_03, person: s07, files: {pocket: s07/s07_03_sp.json, wrist: s07/s07_03_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_04, person: s07, files: {pocket: s07/s07_04_sp.json, wrist: s07/s07_04_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_05, person: s07, files: {pocket: s07/s07_05_sp.json, wrist: s07/s07_05_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_06, person: s07, files: {pocket: s07/s07_06_sp.json, wrist: s07/s07_06_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_07, person: s07, files: {pocket: s07/s07_07_sp.json, wrist: s07/s07_07_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_08, person: s07, files: {pocket: s07/s07_08_sp.json, wrist: s07/s07_08_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_09, person: s07, files: {pocket: s07/s07_09_sp.json, wrist: s07/s07_09_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_10, person: s07, files: {pocket: s07/s07_10_sp.json, wrist: s07/s07_10_sw.json}, labels: s07/s07_segments.txt}
      - {id: s07_11, person: s07, files: {pocket: s07/s07_11_sp.json, wrist: s07/s07_11_sw.json}, labels: s07/s07_segments.txt}
      - {id: s08_01, person: s08, files: {pocket: s08/s08_01_sp.json, wrist: s08/s08_01_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_02, person: s08, files: {pocket: s08/s08_02_sp.json, wrist: s08/s08_02_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_03, person: s08, files: {pocket: s08/s08_03_sp.json, wrist: s08/s08_03_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_04, person: s08, files: {pocket: s08/s08_04_sp.json, wrist: s08/s08_04_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_05, person: s08, files: {pocket: s08/s08_05_sp.json, wrist: s08/s08_05_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_06, person: s08, files: {pocket: s08/s08_06_sp.json, wrist: s08/s08_06_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_07, person: s08, files: {pocket: s08/s08_07_sp.json, wrist: s08/s08_07_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_08, person: s08, files: {pocket: s08/s08_08_sp.json, wrist: s08/s08_08_sw.json}, labels: s08/s08_segments.txt}
      - {id: s08_09, person: s08, files: {pocket: s08/s08_09_sp.json, wrist: s08/s08_09_sw.json}, labels: s08/s08_segments.txt}
      - {id: s09_01, person: s09, files: {pocket: s09/s09_01_sp.json, wrist: s09/s09_01_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_02, person: s09, files: {pocket: s09/s09_02_sp.json, wrist: s09/s09_02_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_03, person: s09, files: {pocket: s09/s09_03_sp.json, wrist: s09/s09_03_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_04, person: s09, files: {pocket: s09/s09_04_sp.json, wrist: s09/s09_04_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_05, person: s09, files: {pocket: s09/s09_05_sp.json, wrist: s09/s09_05_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_06, person: s09, files: {pocket: s09/s09_06_sp.json, wrist: s09/s09_06_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_07, person: s09, files: {pocket: s09/s09_07_sp.json, wrist: s09/s09_07_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_08, person: s09, files: {pocket: s09/s09_08_sp.json, wrist: s09/s09_08_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_09, person: s09, files: {pocket: s09/s09_09_sp.json, wrist: s09/s09_09_sw.json}, labels: s09/s09_segments.txt}
      - {id: s09_10, person: s09, files: {pocket: s09/s09_10_sp.json, wrist: s09/s09_10_sw.json}, labels: s09/s09_segments.txt}
      - {id: s10_01, person: s10, files: {pocket: s10/s10_01_sp.json, wrist: s10/s10_01_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_02, person: s10, files: {pocket: s10/s10_02_sp.json, wrist: s10/s10_02_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_03, person: s10, files: {pocket: s10/s10_03_sp.json, wrist: s10/s10_03_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_04, person: s10, files: {pocket: s10/s10_04_sp.json, wrist: s10/s10_04_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_05, person: s10, files: {pocket: s10/s10_05_sp.json, wrist: s10/s10_05_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_06, person: s10, files: {pocket: s10/s10_06_sp.json, wrist: s10/s10_06_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_07, person: s10, files: {pocket: s10/s10_07_sp.json, wrist: s10/s10_07_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_08, person: s10, files: {pocket: s10/s10_08_sp.json, wrist: s10/s10_08_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_09, person: s10, files: {pocket: s10/s10_09_sp.json, wrist: s10/s10_09_sw.json}, labels: s10/s10_segments.txt}
      - {id: s10_10, person: s10, files: {pocket: s10/s10_10_sp.json, wrist: s10/s10_10_sw.json}, labels: s10/s10_segments.txt}
      - {id: s11_01, person: s11, files: {pocket: s11/s11_01_sp.json, wrist: s11/s11_01_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_02, person: s11, files: {pocket: s11/s11_02_sp.json, wrist: s11/s11_02_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_03, person: s11, files: {pocket: s11/s11_03_sp.json, wrist: s11/s11_03_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_04, person: s11, files: {pocket: s11/s11_04_sp.json, wrist: s11/s11_04_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_05, person: s11, files: {pocket: s11/s11_05_sp.json, wrist: s11/s11_05_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_06, person: s11, files: {pocket: s11/s11_06_sp.json, wrist: s11/s11_06_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_07, person: s11, files: {pocket: s11/s11_07_sp.json, wrist: s11/s11_07_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_08, person: s11, files: {pocket: s11/s11_08_sp.json, wrist: s11/s11_08_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_09, person: s11, files: {pocket: s11/s11_09_sp.json, wrist: s11/s11_09_sw.json}, labels: s11/s11_segments.txt}
      - {id: s11_10, person: s11, files: {pocket: s11/s11_10_sp.json, wrist: s11/s11_10_sw.json}, labels: s11/s11_segments.txt}
      - {id: s12_01, person: s12, files: {pocket: s12/s12_01_sp.json, wrist: s12/s12_01_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_02, person: s12, files: {pocket: s12/s12_02_sp.json, wrist: s12/s12_02_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_03, person: s12, files: {pocket: s12/s12_03_sp.json, wrist: s12/s12_03_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_04, person: s12, files: {pocket: s12/s12_04_sp.json, wrist: s12/s12_04_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_05, person: s12, files: {pocket: s12/s12_05_sp.json, wrist: s12/s12_05_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_06, person: s12, files: {pocket: s12/s12_06_sp.json, wrist: s12/s12_06_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_07, person: s12, files: {pocket: s12/s12_07_sp.json, wrist: s12/s12_07_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_08, person: s12, files: {pocket: s12/s12_08_sp.json, wrist: s12/s12_08_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_09, person: s12, files: {pocket: s12/s12_09_sp.json, wrist: s12/s12_09_sw.json}, labels: s12/s12_segments.txt}
      - {id: s12_10, person: s12, files: {pocket: s12/s12_10_sp.json, wrist: s12/s12_10_sw.json}, labels: s12/s12_segments.txt}
      - {id: s13_01, person: s13, files: {pocket: s13/s13_01_sp.json, wrist: s13/s13_01_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_02, person: s13, files: {pocket: s13/s13_02_sp.json, wrist: s13/s13_02_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_03, person: s13, files: {pocket: s13/s13_03_sp.json, wrist: s13/s13_03_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_04, person: s13, files: {pocket: s13/s13_04_sp.json, wrist: s13/s13_04_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_05, person: s13, files: {pocket: s13/s13_05_sp.json, wrist: s13/s13_05_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_06, person: s13, files: {pocket: s13/s13_06_sp.json, wrist: s13/s13_06_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_07, person: s13, files: {pocket: s13/s13_07_sp.json, wrist: s13/s13_07_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_08, person: s13, files: {pocket: s13/s13_08_sp.json, wrist: s13/s13_08_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_09, person: s13, files: {pocket: s13/s13_09_sp.json, wrist: s13/s13_09_sw.json}, labels: s13/s13_segments.txt}
      - {id: s13_10, person: s13, files: {pocket: s13/s13_10_sp.json, wrist: s13/s13_10_sw.json}, labels: s13/s13_segments.txt}
      - {id: s14_01, person: s14, files: {pocket: s14/s14_01_sp.json, wrist: s14/s14_01_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_02, person: s14, files: {pocket: s14/s14_02_sp.json, wrist: s14/s14_02_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_03, person: s14, files: {pocket: s14/s14_03_sp.json, wrist: s14/s14_03_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_04, person: s14, files: {pocket: s14/s14_04_sp.json, wrist: s14/s14_04_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_05, person: s14, files: {pocket: s14/s14_05_sp.json, wrist: s14/s14_05_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_06, person: s14, files: {pocket: s14/s14_06_sp.json, wrist: s14/s14_06_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_07, person: s14, files: {pocket: s14/s14_07_sp.json, wrist: s14/s14_07_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_08, person: s14, files: {pocket: s14/s14_08_sp.json, wrist: s14/s14_08_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_09, person: s14, files: {pocket: s14/s14_09_sp.json, wrist: s14/s14_09_sw.json}, labels: s14/s14_segments.txt}
      - {id: s14_10, person: s14, files: {pocket: s14/s14_10_sp.json, wrist: s14/s14_10_sw.json}, labels: s14/s14_segments.txt}
      - {id: s15_01, person: s15, files: {pocket: s15/s15_01_sp.json, wrist: s15/s15_01_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_02, person: s15, files: {pocket: s15/s15_02_sp.json, wrist: s15/s15_02_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_03, person: s15, files: {pocket: s15/s15_03_sp.json, wrist: s15/s15_03_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_04, person: s15, files: {pocket: s15/s15_04_sp.json, wrist: s15/s15_04_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_05, person: s15, files: {pocket: s15/s15_05_sp.json, wrist: s15/s15_05_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_06, person: s15, files: {pocket: s15/s15_06_sp.json, wrist: s15/s15_06_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_07, person: s15, files: {pocket: s15/s15_07_sp.json, wrist: s15/s15_07_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_08, person: s15, files: {pocket: s15/s15_08_sp.json, wrist: s15/s15_08_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_09, person: s15, files: {pocket: s15/s15_09_sp.json, wrist: s15/s15_09_sw.json}, labels: s15/s15_segments.txt}
      - {id: s15_10, person: s15, files: {pocket: s15/s15_10_sp.json, wrist: s15/s15_10_sw.json}, labels: s15/s15_segments.txt}
      - {id: s16_01, person: s16, files: {pocket: s16/s16_01_sp.json, wrist: s16/s16_01_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_02, person: s16, files: {pocket: s16/s16_02_sp.json, wrist: s16/s16_02_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_03, person: s16, files: {pocket: s16/s16_03_sp.json, wrist: s16/s16_03_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_04, person: s16, files: {pocket: s16/s16_04_sp.json, wrist: s16/s16_04_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_05, person: s16, files: {pocket: s16/s16_05_sp.json, wrist: s16/s16_05_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_06, person: s16, files: {pocket: s16/s16_06_sp.json, wrist: s16/s16_06_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_07, person: s16, files: {pocket: s16/s16_07_sp.json, wrist: s16/s16_07_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_08, person: s16, files: {pocket: s16/s16_08_sp.json, wrist: s16/s16_08_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_09, person: s16, files: {pocket: s16/s16_09_sp.json, wrist: s16/s16_09_sw.json}, labels: s16/s16_segments.txt}
      - {id: s16_10, person: s16, files: {pocket: s16/s16_10_sp.json, wrist: s16/s16_10_sw.json}, labels: s16/s16_segments.txt}
      - {id: s17_01, person: s17, files: {pocket: s17/s17_01_sp.json, wrist: s17/s17_01_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_02, person: s17, files: {pocket: s17/s17_02_sp.json, wrist: s17/s17_02_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_03, person: s17, files: {pocket: s17/s17_03_sp.json, wrist: s17/s17_03_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_04, person: s17, files: {pocket: s17/s17_04_sp.json, wrist: s17/s17_04_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_05, person: s17, files: {pocket: s17/s17_05_sp.json, wrist: s17/s17_05_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_06, person: s17, files: {pocket: s17/s17_06_sp.json, wrist: s17/s17_06_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_07, person: s17, files: {pocket: s17/s17_07_sp.json, wrist: s17/s17_07_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_08, person: s17, files: {pocket: s17/s17_08_sp.json, wrist: s17/s17_08_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_09, person: s17, files: {pocket: s17/s17_09_sp.json, wrist: s17/s17_09_sw.json}, labels: s17/s17_segments.txt}
      - {id: s17_10, person: s17, files: {pocket: s17/s17_10_sp.json, wrist: s17/s17_10_sw.json}, labels: s17/s17_segments.txt}
      - {id: s18_01, person: s18, files: {pocket: s18/s18_01_sp.json, wrist: s18/s18_01_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_02, person: s18, files: {pocket: s18/s18_02_sp.json, wrist: s18/s18_02_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_03, person: s18, files: {pocket: s18/s18_03_sp.json, wrist: s18/s18_03_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_04, person: s18, files: {pocket: s18/s18_04_sp.json, wrist: s18/s18_04_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_05, person: s18, files: {pocket: s18/s18_05_sp.json, wrist: s18/s18_05_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_06, person: s18, files: {pocket: s18/s18_06_sp.json, wrist: s18/s18_06_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_07, person: s18, files: {pocket: s18/s18_07_sp.json, wrist: s18/s18_07_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_08, person: s18, files: {pocket: s18/s18_08_sp.json, wrist: s18/s18_08_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_09, person: s18, files: {pocket: s18/s18_09_sp.json, wrist: s18/s18_09_sw.json}, labels: s18/s18_segments.txt}
      - {id: s18_10, person: s18, files: {pocket: s18/s18_10_sp.json, wrist: s18/s18_10_sw.json}, labels: s18/s18_segments.txt}
      - {id: s19_01, person: s19, files: {pocket: s19/s19_01_sp.json, wrist: s19/s19_01_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_02, person: s19, files: {pocket: s19/s19_02_sp.json, wrist: s19/s19_02_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_03, person: s19, files: {pocket: s19/s19_03_sp.json, wrist: s19/s19_03_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_04, person: s19, files: {pocket: s19/s19_04_sp.json, wrist: s19/s19_04_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_05, person: s19, files: {pocket: s19/s19_05_sp.json, wrist: s19/s19_05_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_06, person: s19, files: {pocket: s19/s19_06_sp.json, wrist: s19/s19_06_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_07, person: s19, files: {pocket: s19/s19_07_sp.json, wrist: s19/s19_07_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_08, person: s19, files: {pocket: s19/s19_08_sp.json, wrist: s19/s19_08_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_09, person: s19, files: {pocket: s19/s19_09_sp.json, wrist: s19/s19_09_sw.json}, labels: s19/s19_segments.txt}
      - {id: s19_10, person: s19, files: {pocket: s19/s19_10_sp.json, wrist: s19/s19_10_sw.json}, labels: s19/s19_segments.txt}
      - {id: s20_01, person: s20, files: {pocket: s20/s20_01_sp.json, wrist: s20/s20_01_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_02, person: s20, files: {pocket: s20/s20_02_sp.json, wrist: s20/s20_02_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_03, person: s20, files: {pocket: s20/s20_03_sp.json, wrist: s20/s20_03_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_04, person: s20, files: {pocket: s20/s20_04_sp.json, wrist: s20/s20_04_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_05, person: s20, files: {pocket: s20/s20_05_sp.json, wrist: s20/s20_05_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_06, person: s20, files: {pocket: s20/s20_06_sp.json, wrist: s20/s20_06_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_07, person: s20, files: {pocket: s20/s20_07_sp.json, wrist: s20/s20_07_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_08, person: s20, files: {pocket: s20/s20_08_sp.json, wrist: s20/s20_08_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_09, person: s20, files: {pocket: s20/s20_09_sp.json, wrist: s20/s20_09_sw.json}, labels: s20/s20_segments.txt}
      - {id: s20_10, person: s20, files: {pocket: s20/s20_10_sp.json, wrist: s20/s20_10_sw.json}, labels: s20/s20_segments.txt}
      - {id: s21_01, person: s21, files: {pocket: s21/s21_01_sp.json, wrist: s21/s21_01_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_02, person: s21, files: {pocket: s21/s21_02_sp.json, wrist: s21/s21_02_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_03, person: s21, files: {pocket: s21/s21_03_sp.json, wrist: s21/s21_03_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_04, person: s21, files: {pocket: s21/s21_04_sp.json, wrist: s21/s21_04_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_05, person: s21, files: {pocket: s21/s21_05_sp.json, wrist: s21/s21_05_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_06, person: s21, files: {pocket: s21/s21_06_sp.json, wrist: s21/s21_06_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_07, person: s21, files: {pocket: s21/s21_07_sp.json, wrist: s21/s21_07_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_08, person: s21, files: {pocket: s21/s21_08_sp.json, wrist: s21/s21_08_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_09, person: s21, files: {pocket: s21/s21_09_sp.json, wrist: s21/s21_09_sw.json}, labels: s21/s21_segments.txt}
      - {id: s21_10, person: s21, files: {pocket: s21/s21_10_sp.json, wrist: s21/s21_10_sw.json}, labels: s21/s21_segments.txt}
      - {id: s22_01, person: s22, files: {pocket: s22/s22_01_sp.json, wrist: s22/s22_01_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_02, person: s22, files: {pocket: s22/s22_02_sp.json, wrist: s22/s22_02_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_03, person: s22, files: {pocket: s22/s22_03_sp.json, wrist: s22/s22_03_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_04, person: s22, files: {pocket: s22/s22_04_sp.json, wrist: s22/s22_04_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_05, person: s22, files: {pocket: s22/s22_05_sp.json, wrist: s22/s22_05_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_06, person: s22, files: {pocket: s22/s22_06_sp.json, wrist: s22/s22_06_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_07, person: s22, files: {pocket: s22/s22_07_sp.json, wrist: s22/s22_07_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_08, person: s22, files: {pocket: s22/s22_08_sp.json, wrist: s22/s22_08_sw.json}, labels: s22/s22_segments.txt}
      - {id: s22_09, person: s22, files: {pocket: s22/s22_09_sp.json, wrist: s22/s22_09_sw.json}, labels: s22/s22_segments.txt}
      - {id: s23_01, person: s23, files: {pocket: s23/s23_01_sp.json, wrist: s23/s23_01_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_02, person: s23, files: {pocket: s23/s23_02_sp.json, wrist: s23/s23_02_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_03, person: s23, files: {pocket: s23/s23_03_sp.json, wrist: s23/s23_03_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_04, person: s23, files: {pocket: s23/s23_04_sp.json, wrist: s23/s23_04_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_05, person: s23, files: {pocket: s23/s23_05_sp.json, wrist: s23/s23_05_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_06, person: s23, files: {pocket: s23/s23_06_sp.json, wrist: s23/s23_06_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_07, person: s23, files: {pocket: s23/s23_07_sp.json, wrist: s23/s23_07_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_08, person: s23, files: {pocket: s23/s23_08_sp.json, wrist: s23/s23_08_sw.json}, labels: s23/s23_segments.txt}
      - {id: s23_09, person: s23, files: {pocket: s23/s23_09_sp.json, wrist: s23/s23_09_sw.json}, labels: s23/s23_segments.txt}
    checksums:
      s01/s01_01_sp.json: sha256:5f61d6bf2cb83ec304789936fb7ebce2f4222988fa0eda2fa696d6c332d5c5af
      s01/s01_01_sw.json: sha256:696dc27592925339197122dbe09844dbac73f2c7e7ed54462216f8b2effac60c
      s01/s01_02_sp.json: sha256:d58c6a30acd140651942424ee16acb26f0df8adbd2d59fb311d34dfb41fe2253
      s01/s01_02_sw.json: sha256:cb2875dd598ea602a795a8c42b4a4256903ee960d4dde3ee36b316b405b3116b
      s01/s01_03_sp.json: sha256:fb72a76f464297e901cafa6942607ff5067f78499d39f8531e8251e853cdc3ea
      s01/s01_03_sw.json: sha256:d2fcaedcabe04cbc5184e06d0223bba5009e50fb65ad55b9be86010396f38d23
      s01/s01_04_sp.json: sha256:1421cc878ee3b9e749983ee638c4f9b24eb3935b0cf002ff048f7e64c2d98c3a
      s01/s01_04_sw.json: sha256:4eb369d1e835960241b65500a9cbc9e9ed3e4eb159a21349e3e041a147a1b151
      s01/s01_05_sp.json: sha256:573f6ed6521eecdd229ed78335a04131118345c367d92f64a10f9f478348d19d
      s01/s01_05_sw.json: sha256:b07a24a2066f0e9c0fc33bb99c1ab543e7cb9fd1c90cd0fcd5df0d080ea72d86
      s01/s01_06_sp.json: sha256:acc4feea5501fa8caafe91bda40c75bf2c1bbc80640b08228f7b8248cd66a7d9
      s01/s01_06_sw.json: sha256:0e3b1c7679d00fd2947ad898b3d878b2633f2bed7b0f0cf17dd724c38587fa7c
      s01/s01_segments.txt: sha256:e1ef3119c5d135e0d45da4b7122d514ed3fd14973f961c79f20f6e2b0ea227c7
      s02/s02_01_sp.json: sha256:ca026dd7ea2f78bf54d11d52552a70baa519bffaf4e0c14ea40b7c53a84707f8
      s02/s02_01_sw.json: sha256:dbbbffc2cdd9f6b98a674757d9fedc0f3365ca50a5cfc7f679ba461ce45299af
      s02/s02_02_sp.json: sha256:3f79046e29d938c3bafadc9f8e60743de434f4981727fb69ec915c1025791e67
      s02/s02_02_sw.json: sha256:8e4bcb473339258682604b762562c6fca1e20abdd9c05071e2b136548b736b40
      s02/s02_03_sp.json: sha256:241eb26da205065d2effe63145ce389ad08d4c82390fb3f4baa188f2f4af629a
      s02/s02_03_sw.json: sha256:68b3630604b77b0b3202fd815874d894a03a1bbc7b54c033a44787c624ac061e
      s02/s02_04_sp.json: sha256:573142a0abc89cc5d7782d6c29c4e72542e036c3070e4c020c0c1266d470253a
      s02/s02_04_sw.json: sha256:6e0f05110233ee088e8bca462c07206e92a47adca36a84714fbae4ed2a1e8e79
      s02/s02_05_sp.json: sha256:adc2cdb8262661a1ac14c9f4fd6db3c531ab52757910ca6d6b7c8c8d7e99bd64
      s02/s02_05_sw.json: sha256:f3828f43eba2aff55fe577260f51ae0f15f4a3b6d5eb78f87302213e2340ea1d
      s02/s02_06_sp.json: sha256:a86ec82fd049a4b01b17b532885665d73bd15e989abcc65cb410560da1479c83
      s02/s02_06_sw.json: sha256:4cbc6f14bcd12db5404831b56c8aa1c3408d5a5198ff792ea6a52d60205b4477
      s02/s02_07_sp.json: sha256:7db563706a3040425fcce12c7d2b35f78a90ea89f2c36f8b9858b19be4208eef
      s02/s02_07_sw.json: sha256:c9377dc33d283317630fcf1a941afb3256976094a73980b88ad48265afb0b4c2
      s02/s02_08_sp.json: sha256:263a1f7e373189e71c601aeb8eb8cdb36e4ccb30c99d89c79e8648117e936eb8
      s02/s02_08_sw.json: sha256:4203a1f0bfd1f2ba682dd903b895e505c5d622f01100a20819cfe76ae3e16841
      s02/s02_09_sp.json: sha256:4bb76ea03acfbd79f25906982a3a6717a3a9a1378fd383684ac2a0dc57e97e71
      s02/s02_09_sw.json: sha256:9368c91512935f132f365db79afb77e85cd142e9931cd11a38135b9c3b6b0dfe
      s02/s02_segments.txt: sha256:81268a185763fb1520d367994d1643d914ae1360f7805985734913c746654f7d
      s03/s03_01_sp.json: sha256:2bda0454420c748246225eac99ac8db29837e8b48953a6b124abf24714832743
      s03/s03_01_sw.json: sha256:d71aec5d4d0d7acaa29bda8efa8a59005164a53a6da50e1ef5c199228e3f9254
      s03/s03_02_sp.json: sha256:3f0c488a64b789879458d5369973b2bcde0945a69338b3b6bfd17d0af78bda6d
      s03/s03_02_sw.json: sha256:e85e182e93bc13e5af9b4ee170e7266d332f9c0c5f638f77d9c59318263775af
      s03/s03_03_sp.json: sha256:8418bc54ca4db7e5fb887ccfd98d49394e9bee2783dc4ad5389ff8592a3a6640
      s03/s03_03_sw.json: sha256:0f2151ad0c9818a29ba070b576e13a976e815e4f239315d408a1760afec81eac
      s03/s03_04_sp.json: sha256:b15fb9f3c9dc273b1d49737aac54f6de9dfb5ea1ff3ce5d66866718f2e172eab
      s03/s03_04_sw.json: sha256:041467aead2cef45c1d769f1d8ff643dc1afaf9099b48011116f4fc411d64c76
      s03/s03_05_sp.json: sha256:564585ce6955f622d686ffb8f9cfcedacf41d9d7bc56d7a645ee06c603d43a9e
      s03/s03_05_sw.json: sha256:80e51f05e8dd8183207204d9031f4ec44ced94630ec104d13559687dbe50c67b
      s03/s03_06_sp.json: sha256:83f6d0a8fd1a670dceff2ae9d6afefec3c3914dd6a4106788b6f025da4e48cf8
      s03/s03_06_sw.json: sha256:05feed445016660b1813a3d3c68e9fa6655e0b3c716e8392c47de83dadbcabcd
      s03/s03_07_sp.json: sha256:802d75b31ae1cacd1605d0b5644d3b0ba0c7bd64998e5f994602a2b00a495023
      s03/s03_07_sw.json: sha256:397d708ccbd674945ca9ecffaedd1db8f9a01ff3597da075ec9ef9067c46464c
      s03/s03_08_sp.json: sha256:58517e2a17614a9c99c2c6ddd9d7ccf3eb943fcd292454ff154eaf0cce0c9b19
      s03/s03_08_sw.json: sha256:03bc2bcb9dea5086832f6a41651bd3d31624a2992bea6e7f2df96daa6fae4f7b
      s03/s03_09_sp.json: sha256:6dafcc5e0714e7a5970598d441afbb19987baf8e00a3941b3a29784e954dd5db
      s03/s03_09_sw.json: sha256:b9c37e4b95d265af6855d74afc48a07b32dc904a7c7c43370d7f929a28013253
      s03/s03_10_sp.json: sha256:61c9874378694552758c4cd798ae1630477327dacb09308713a3d902ff2c4258
      s03/s03_10_sw.json: sha256:c413e387ac3f114d3102977749e258191b47248e795294b3e61343a1b1bcca9b
      s03/s03_segments.txt: sha256:c59c869fd246610e0a4ced1bd2b34914ea220238917109be7532028391518de0
      s04/s04_01_sp.json: sha256:ecea0b796d1fab62556dcf8826b67db8ab9c00f69ed2ca17d9ed3b39502ab808
      s04/s04_01_sw.json: sha256:022522b72aa28572f8377a07b45221e7b2025675453e383ba10dbae8ac2eb7e7
      s04/s04_02_sp.json: sha256:b5ab27b10237d5f00f89f52fd8b26b163cf4b67be5cbd8772449f8e8de6a47cc
      s04/s04_02_sw.json: sha256:8c4adf1d6bd1db7b1ed5fc9e63d7c99b9dac1acf3a3a48550f54dbb2f5c7e470
      s04/s04_03_sp.json: sha256:971e52a46ca7b2a4a33ab682eec07a59c97627e9c7ecc22ee367c048713fc873
      s04/s04_03_sw.json: sha256:af531aa0e8586fa76e3d4b9abac7076f939957c15128373146b49108c9a91714
      s04/s04_04_sp.json: sha256:2e168d20238c383f7704437ee485e01048d52e1df3fc07bbe0b4e4212be88334
      s04/s04_04_sw.json: sha256:5ae1267c79284227812badb9b2edb35247d876de235c69757bb4a56a6fff603e
      s04/s04_05_sp.json: sha256:4894b74555c6f74419c1eed3cb7f4bc9b7de146b09d359e93ac29eacf7fd264d
      s04/s04_05_sw.json: sha256:f255ad22a560de21edeba2707f4ec143576fc9bacbd57c6be236efe1ba7f6109
      s04/s04_06_sp.json: sha256:a6af9bcd57d81fe0bcb2630da25b64c78e28908cb53429e5b1efeec8b63886a7
      s04/s04_06_sw.json: sha256:bfda41485a1bc21842b1d12ddd9f01c50965dc0a143b8caa98bbb2c9a17742df
      s04/s04_07_sp.json: sha256:cdb1611dd8e5d742e760532743db604a1e2b35ad5d4ef8b8e186c1f7cac255c4
      s04/s04_07_sw.json: sha256:5a867424a929b015becfb148973daa3837fc16d1d75b4baaaf8842b569bdea73
      s04/s04_08_sp.json: sha256:641bf6d36cfc4e3daa155f605d57d538605c7a2d9c895bd79764979de243a416
      s04/s04_08_sw.json: sha256:73cb0538085335bbc2fadc6f247b67353d5c40ad7b99aeaaa684d286f3507141
      s04/s04_09_sp.json: sha256:0a7c3969b5c5f817e1efdb09572360148e144fc4c5e6c968dbbfd31959972fe4
      s04/s04_09_sw.json: sha256:687eaafe1601a4ff2d40401c406c9c086a2d769116a9e217377f6095c53bc404
      s04/s04_10_sp.json: sha256:60ea8530b2339ab1288a334efc46a41a0eb1ae55a34371a7a5aa8b61048f8b14
      s04/s04_10_sw.json: sha256:563bf2f7cea05444f80948cfd280bad7c90203d0e39f23e2f65ef11aad525dae
      s04/s04_segments.txt: sha256:51689d5a82555c1d895458dc40e0d1db5193d0ff9496ffe9893471dd224d430f
      s05/s05_01_sp.json: sha256:d30b4d38a659c38a9a7a2d0e581b7e93e66e37b30d81e9b4f5a559b109c67755
      s05/s05_01_sw.json: sha256:3c9f684770be4d210791dc70c8a54a62e4940c495a378c8801d8199fb3122a33
      s05/s05_02_sp.json: sha256:138aa3e2b194e0329ff2b33fe80329a56f362eedcc0c8b5b445a4b370b099049
      s05/s05_02_sw.json: sha256:052c609db661949aa46fdf0edd1320d6d72fe7392c23b9ac6015ddd81daf1e98
      s05/s05_03_sp.json: sha256:9457a1441ca0b930cf58a20ad2b3992865f266a77462fb47fc61555cfd4ee7d3
      s05/s05_03_sw.json: sha256:e58ac29d88bd6723dd9163077ec90163961110072050bc67dcfb2b85bd0af98b
      s05/s05_04_sp.json: sha256:65e6c9304e062bdeef6de6f98a11cfba72dacf51c64bd88d8edf04c463f68ffb
      s05/s05_04_sw.json: sha256:317980b64a7edb91384d2ac512db002d04b9879ae2e81067365c6b0663021015
      s05/s05_05_sp.json: sha256:c913bf233b55d4fe2a02189e1c64214fc155e6de0dd32dd970b1f93d2bccac92
      s05/s05_05_sw.json: sha256:a80545fd55bf2dabd51ada22e7704b1605eb2201ff3690346c184d212bc8c2cc
      s05/s05_06_sp.json: sha256:601d69774e3c5ddd6896ec24fbe1b8f18a9b802a728a8c1e1f079a81d6c48d96
      s05/s05_06_sw.json: sha256:564383c5e5fc56a90b245d08d8773a1152876c1a2237ebfb3171597a7fd780fd
      s05/s05_07_sp.json: sha256:468e84aaf99a25974b41e775660bf5a981061d6bd26c54b614212a1265dfdebd
      s05/s05_07_sw.json: sha256:a1c647091d1520698a4b36367a35bffa31938ef692b2f0c1ae7de44b3de377ed
      s05/s05_08_sp.json: sha256:7201dd1954f0d77135e480d47e952608435aca1d1299ba0723c588373755e4ba
      s05/s05_08_sw.json: sha256:02737ff56176c3e2228785bf47ce5cb901a0f97e26690e53f5043325650d926a
      s05/s05_09_sp.json: sha256:351a62ffa3ac552d81bafca6174e5c97811547ac2a54dc9f8664df2f32c36604
      s05/s05_09_sw.json: sha256:482640663530752c3e6d014b676b0259d4b6fa6c58f77627570a62fb035b1682
      s05/s05_10_sp.json: sha256:c76bb3e39d074bd0197ad65b50b5e115da85ea038d7fbf89a0b643c4bd7ff8d5
      s05/s05_10_sw.json: sha256:3e792730303b7685b263e3ec78c3d1fe5712a765559d68a02dd873d8a0d309d9
      s05/s05_segments.txt: sha256:714a78731210024ce6608c651f6fd2254ff6ea09d91e082b5c364703882cf05b
      s06/s06_01_sp.json: sha256:3a26ad52d931f7efacfbb19cf9a8dcaf237859f350ec573680029af2f409367a
      s06/s06_01_sw.json: sha256:32a68e90f746962de45cd087bb7a619452c3d31a2824cde8cc41091f8cb0afa5
      s06/s06_02_sp.json: sha256:34f6ed264011b50227036c1412d648b46c7fb4c4ca80caff6dfdc111d3c36b4f
      s06/s06_02_sw.json: sha256:8b11a7f1ab89addee84824577f35aec9ea8af558b5000780ac09396ecb0c28d6
      s06/s06_03_sp.json: sha256:16a1cc1b49030e75f314c29742cee510ef4d0a4bd15080def31497868bf14313
      s06/s06_03_sw.json: sha256:f0869b4ae2a18bc446a30b603ac6f021959bcc3c675eafb7868861fc93e6966e
      s06/s06_04_sp.json: sha256:e2b7e5732d9ef3cf1435366439e5b0709b03343348adee0ba126007412a4f15a
      s06/s06_04_sw.json: sha256:242463ccacf8642aa93e1e4b1689164dd132417079563559acf633748eb6dd9c
      s06/s06_05_sp.json: sha256:30f5f751e46f0b02d0924ab4702e24badf48bfb1e61e05b2bef101187d546024
      s06/s06_05_sw.json: sha256:53b1ce3624fd904c14e6e559de567dd5c071b0e831718d5daba8e398c8e18f79
      s06/s06_06_sp.json: sha256:396c294b6343a71cfd2e69113b97ce397517215153ae532341db3fbfc14030dc
      s06/s06_06_sw.json: sha256:192fe5f5d0d14099a5388c3d402261a4b7a9c38cfb4eb147b5f4c1d7711eb23b
      s06/s06_07_sp.json: sha256:34b5884e42d0fb9c4f2686c13f56dbb9781a0134b5227d3c3c34e9d45a56c870
      s06/s06_07_sw.json: sha256:4cc787c3da229a2f1b030ecc025d92578e1230e3e1733214d6c7d8718c9b7ff5
      s06/s06_08_sp.json: sha256:65e479aa9d82f62f2f6d95e9298d0620ac9a5c668c51185af39bb9b2ac941e6b
      s06/s06_08_sw.json: sha256:b3642e8afb572cb5e4eccec9cd4b14f48653e86b3793c0ba4835ae5a7460e68b
      s06/s06_09_sp.json: sha256:3d10aa331992bce3c291adc1d7e8fbe740255e6f00fe257e9f7531635f8db2ae
      s06/s06_09_sw.json: sha256:3e76b8f5a41bec4d592d755777a80be632a1c914ba20e56969aa49b17b7b343a
      s06/s06_10_sp.json: sha256:c60a85bb0aea39007cef91438429901fdd54b75aa396104faaf19f9fe6dab07d
      s06/s06_10_sw.json: sha256:dbb4836886eb11b58ab27a1c3f6123c052fc27ee7f5444cefcf4049ef021492c
      s06/s06_segments.txt: sha256:71517cac9fa4cd0e6b62ab6aa384f8d3edc0982ce7a38c13d94565aa35d37d69
      s07/s07_01_sp.json: sha256:cabc9325256e1737b8feed427aaee8909339da43a8676b41e8b12775c5c4a008
      s07/s07_01_sw.json: sha256:291e6a3358bd955d51114d1f1d73cc665de4d7768503c081da9b5e71eed7e05f
      s07/s07_02_sp.json: sha256:db0df481f4f2c03365e73671fc792b57abf8d001218aaf51e195189f915c094d
      s07/s07_02_sw.json: sha256:159f955d43ef5975a0f79e2fae43e7eabb1f0878b18af6dc61b91314dbb74e88
      s07/s07_03_sp.json: sha256:5eeb4161b46d68570864b953959c6c162f38c8ca3523817c9b5dd06fc9f4f29e
      s07/s07_03_sw.json: sha256:4401126c0fd9bf91c815b5ffaf6b3372452d52d095e6fc6ff9136beff5b33c91
      s07/s07_04_sp.json: sha256:dd07e57f9082273209c4136a3b00243999658be4b50203cc96b08502ae7a0858
      s07/s07_04_sw.json: sha256:a4d3cde56374392d0b407ef00dd1569ec260dc851e2d985e155e807b3580ce0d
      s07/s07_05_sp.json: sha256:660d3872e31800c82bb70c8a6c493450ea76a20f4511d1b95bea1b63a6e3ba33
      s07/s07_05_sw.json: sha256:3e03df14c3b670a9158e483adb2b471d95f402cf7eac20f1a7c7ca0ee6494ce0
      s07/s07_06_sp.json: sha256:50747e9f98c1818f28d114ed2118c2aa8d75ebcf4116db3d6d81bb0813e4d6bc
      s07/s07_06_sw.json: sha256:84a74109e69f1a2787dc0cd02c1d761802834dfa99f8eb25c518deefd5f5499f
      s07/s07_07_sp.json: sha256:975f47c4cb984c4cdb52765fe4cee4bc13e8e644afe5c518b4bcdf88eaecdb19
      s07/s07_07_sw.json: sha256:32bd1f26268581af316879942e5f9e097ebda5e2d1cc2404ac8016836d775928
      s07/s07_08_sp.json: sha256:7d190ab1beb88e58b135a2e261a601ac8d2e6c4a7731010d1a049b917d191ed2
      s07/s07_08_sw.json: sha256:4bfd0f27f9591d4f080990bc7b2f8079d574cc353e207f4a03536e0ff2a961f0
      s07/s07_09_sp.json: sha256:13b8a865be9c39aef5a3086c947c867b7dcc667e9a6d1620629e932a6c07df32
      s07/s07_09_sw.json: sha256:f6fe9296f207335fd2b26adefb388dfd0615972870c53328c88de3aaa0598ac6
      s07/s07_10_sp.json: sha256:bbab30d42488a463e833dd652877f9ece75d14c62c9016257f7f73d0aab75d1c
      s07/s07_10_sw.json: sha256:35b83e3b5403e54be62a83ac8c82f5a85ab286bc3c2ad29f77cebde0a131e7be
      s07/s07_11_sp.json: sha256:517f225e8f64a5dddc8fcede173fec8dd7cfd8ebf273733006a5a671304e5745
      s07/s07_11_sw.json: sha256:939b1f56d142172da8a0ed8c9be8a7940f3909f3281f82fd8aa5e4fabb9cfd99
      s07/s07_segments.txt: sha256:b8da7c6e9f3f4d259a8408ac217f1572c35e2fa0f3bef02ce88015a97d5fdc44
      s08/s08_01_sp.json: sha256:5cdcfdec2d6c828f0baa4432ff35e42d10c4ed68b6c4406ed63ca2c039a24800
      s08/s08_01_sw.json: sha256:a0c70f15f0eedd4d7b88a2a46ff0da13ef232308305094c01c713dbceda4b842
      s08/s08_02_sp.json: sha256:5f8d4ab549f0546da66c5adfbbe8672f5271faacb815484fc4f71368c631ed92
      s08/s08_02_sw.json: sha256:2aada520ff35cb60ad73a36e8f69b266e96d033bad2028ebda214c0ae73571b7
      s08/s08_03_sp.json: sha256:26a7cf488b1c4639f22e5de9c599e036373b9b9165273236dcf1efdbad95245f
      s08/s08_03_sw.json: sha256:904526236e3e138bd7bcb59c370445672b8ae1e47548c6317563b440acb3b128
      s08/s08_04_sp.json: sha256:3fdc99652a44a20b6335d8991621e571588be24eb9db2b2e863251cf18010677
      s08/s08_04_sw.json: sha256:2a2693ced2a1c824911d19f58be12dc48ec060706f6d4fadf4286f78177eb1d4
      s08/s08_05_sp.json: sha256:217d0ddb70ffb0bc9fc3ae15c909c1ede6fd366026536f347766c802b6516833
      s08/s08_05_sw.json: sha256:9e91252955d1433736afdd8be1ef62e1415994da425d631e177babb0aead1bef
      s08/s08_06_sp.json: sha256:0c824b61e019493e5be6a78ffd274b820ab3cafd449f865d1b1c411cf420b1fd
      s08/s08_06_sw.json: sha256:b2c1284eb2ededd35196b095f812695d15924fae25878a4cafa1f42192bbbfae
      s08/s08_07_sp.json: sha256:1abd0e0933d95c36137175cb37f89ecba52750dab0c1036cca37d40c5c569f99
      s08/s08_07_sw.json: sha256:44c39e0c42e162f30de6f4209a7bad41d05d97df33bc925510c927b0e4b9fb08
      s08/s08_08_sp.json: sha256:fcd6f1781183ed8015faab15abd3cbb51dbe987a68ca5a985d7f7836e3efef5d
      s08/s08_08_sw.json: sha256:c14992d12531482ff4df236793f53343bb28c4834361a62c67643d7df931c39a
      s08/s08_09_sp.json: sha256:c91f3b2b697df645e5e586b9d42cff5e8d1addee91bd9701f57a012ffe25cb8d
      s08/s08_09_sw.json: sha256:15577e1c0a6bada97f8330bee951ad0649ed24fc6840f1bf1eb054fcaff41e26
      s08/s08_segments.txt: sha256:2ceeb29295c261203c0050b9724b7b4321907575e27bee705fd1130abcae4531
      s09/s09_01_sp.json: sha256:44c5961706d622699b496de3f44c85ebf135a7be377f63712c6735a588c0cc0c
      s09/s09_01_sw.json: sha256:56625d55e8c0ab517565fda82d1131bd01c23cef4b9613fe33ef775ede1f689c
      s09/s09_02_sp.json: sha256:1e3266965bee69b4a72c97452775369484c249c70880c98f9392727439056a93
      s09/s09_02_sw.json: sha256:455bd64f521dbfb391fda98b18394a944526d61dd6b0a1a198e369fedb46104d
      s09/s09_03_sp.json: sha256:4cc60a1b0b09d6e42b96251676f323f3f250510498bef1a486d19589a44e2315
      s09/s09_03_sw.json: sha256:92e56d35954ced1331d9bf918056ebd78d766c5f0deadd53ca00de8c580d32a2
      s09/s09_04_sp.json: sha256:05a70a9b148ce03c578cf549c7ec2f09ee41606db5c87b2705cf4e707290e886
      s09/s09_04_sw.json: sha256:f64d9e864f660ddbfa3280b091243cfcaae48654afb3a258fd8d347d1254f1d1
      s09/s09_05_sp.json: sha256:42f4901f78fcf194af280bbdf13d0b3508236b23f9a1a7364858e7bf1a13876e
      s09/s09_05_sw.json: sha256:4c48b99a9f946d873b5aaa607ccb1758bfb7de6f65e4dcec84cb3035848bce45
      s09/s09_06_sp.json: sha256:eed9e0714eddbc785f214b62355682c0f3e25462c3da9bddc1e50217b933e93e
      s09/s09_06_sw.json: sha256:5269fdf8e0db111e7b6a15b2a639d10ca17a6288190702ecb1d75ac4f459ff5d
      s09/s09_07_sp.json: sha256:0d4a8a8ea066f33210ad820140ae2076745937036dd3e31df54d7a1597d0cb10
      s09/s09_07_sw.json: sha256:bb1ce7c4b8a89ab159db9536f97fa38ad4f50db4c6d1c0dea4e280eecb5e23a9
      s09/s09_08_sp.json: sha256:dc1f365ce6cd2970172a16ae4aa533a76eab88a234554c096909f87d24836e7b
      s09/s09_08_sw.json: sha256:1c07316b2ace7b5fd055dba5d4b904627e22bba8e72c1ef4f798753a5140a8c2
      s09/s09_09_sp.json: sha256:da30cfa8a4c12ccdce34a643488942935180625f6c6d86a9e0dde9ee2937fe0d
      s09/s09_09_sw.json: sha256:0819b6c771301cc52868c37373b26efe5aee4bd63896ee808038e32466f1adbb
      s09/s09_10_sp.json: sha256:053ef3bf16050895bc0a715b74bb391e150e7efa6876115b2b49be54a695fb14
      s09/s09_10_sw.json: sha256:35a9f00a7105e0b691621570f25d641a4be2e99bfe6f306b924fd3d452f0f123
      s09/s09_segments.txt: sha256:bfce8e5c750e219982b8b44546704ff3896f27196d1bfbc3b3b0ad603c5bd8c7
      s10/s10_01_sp.json: sha256:049f80f263b231247468d7589c63dca61d505bfe9228ca45804971860a089461
      s10/s10_01_sw.json: sha256:dc61a5f4b7722e59af47a670ac9510675dfcbf78fcc881c5cfc7c5970f5410dd
      s10/s10_02_sp.json: sha256:ffd573246299c2a7a5a4667f95419df5549493d49ef6c9b712be3537d3c0af25
      s10/s10_02_sw.json: sha256:566bfdcfbbecb571d3556e8612c76b37ffd79259323190cc22d9168feeefa57c
      s10/s10_03_sp.json: sha256:dc2d3c4a8a99d3c05fb19f01bf95bbe67600367da05a06aa8dfbcdc507811214
      s10/s10_03_sw.json: sha256:3a19d76e5e7a5b34d7e2fb204f04c3f5a320e179dc576f85f74287444f79f4dc
      s10/s10_04_sp.json: sha256:0664e7e04241775cede1a0961bbf9f449bdb589ac80fe76829159e0b38a898d3
      s10/s10_04_sw.json: sha256:a0b10a1f333b56009812c324fa5c18c9c68638cb3b9f77eb657af10748b6dca1
      s10/s10_05_sp.json: sha256:6f142f78df47db10f8feda22a279e800bdab321d1e78f37dd2beb89beccb3afe
      s10/s10_05_sw.json: sha256:9bcfbd80a101539a3e8da8709dc985b9655309543d420d06cddde94d4a0efb9f
      s10/s10_06_sp.json: sha256:3472b5894a90cb6b283b4dd0fdceed18509f442c7efca4f454877ff0a91e32e2
      s10/s10_06_sw.json: sha256:d1b34cc7b76c1021683a394da58097e3cfd6b8317ba83910fc4d8f9da638e32b
      s10/s10_07_sp.json: sha256:4cecbcb1cb4cd82a101467029e2e7d070beac0b00664c6fda4d5424a60974abe
      s10/s10_07_sw.json: sha256:9d6ed50b296adaa314b8b5c258a80fca4c70dbb1b1867ad4ccb36ef31db7fa34
      s10/s10_08_sp.json: sha256:4a06a65f5db319b3800c90a37f5bd4254895f0e0776d7ce848dd9a2846fdba8c
      s10/s10_08_sw.json: sha256:66d6388c04d5bb57532dee321511265c682b2ca8f831a7aefde4cc5400ea6809
      s10/s10_09_sp.json: sha256:aed2fa6d7ee00928476ddcc8b4deb8049c20a694190e33499b88787f273cb4a9
      s10/s10_09_sw.json: sha256:63260fed73ec2760ac059be955e39ae825d30796ca6e6bccf875bd6e8fa439f5
      s10/s10_10_sp.json: sha256:cf653dba068fa81a378af85245e17a1c5c5211a1e1530f94d3bcca6a91ae9dad
      s10/s10_10_sw.json: sha256:ff31131dc6a42f77680454d70351134e8f0ea0e2044b0ab9ac2a95bcc5eb0ca7
      s10/s10_segments.txt: sha256:37e360f8b07ba2f8b36ac31d16264915e5dbd3aeffc3bccd17a9001320715393
      s11/s11_01_sp.json: sha256:50513d66fa8014bd0420d6c4076676c206deed3f2ad55a05b3f3be4844c72a0e
      s11/s11_01_sw.json: sha256:0f52d584351180d3575409f907b0e8d80b06bd583d1ac39cc64f60e2f541f711
      s11/s11_02_sp.json: sha256:2cff6058f6025dcdf46fc9cdefde0e2ba9da3d0c0a131144d58bc43c28ece457
      s11/s11_02_sw.json: sha256:6a7d242d4edaba59f1e0ad08a226d20d97860c9dd89ccb46b8a7dae8b34d82af
      s11/s11_03_sp.json: sha256:df75bf423fb0a1aa52e807284a2e5382ed39d70a951321058d70792873390fe8
      s11/s11_03_sw.json: sha256:f3351042b70ea732a360d43f84da51f6760bc7c4dec5a37b210d992713ea0978
      s11/s11_04_sp.json: sha256:744ef7ff5c8263a4c78bd3b37454f6823d4b7fe84ce0f8660a38c1d0440fc86e
      s11/s11_04_sw.json: sha256:9d1f4aae37e3a4114f35f11a317743d3346798065a4ea2de934a9ce503f42e64
      s11/s11_05_sp.json: sha256:cb5c123097b32053429f2cf395a6ceaaa9a038615eab34a68cd603682f37edd6
      s11/s11_05_sw.json: sha256:7e9e0b8fc570e4b32ef6b7589aa1705218bb3aad4201b83d215972e2449836a8
      s11/s11_06_sp.json: sha256:9b82326a8353188c95730f78bf30ce096680bef4fab980b70040b305522c2c19
      s11/s11_06_sw.json: sha256:aaf37bfdd8e1d20685fdd8824daa52a8dc02bdee38f8d63ee4e5054492d943f7
      s11/s11_07_sp.json: sha256:c4954731633b687cf8c5950bf9d89ddd53c7d8193b9904b974ef49007f7dd3b9
      s11/s11_07_sw.json: sha256:56ec201691510cd17eb7d5108279d261ce81282f1ec847ed39c76de80b21351d
      s11/s11_08_sp.json: sha256:d07c4b96c4c80e17d646bd69cfa1dd7702db02427e5f05bce5e2b477649a498d
      s11/s11_08_sw.json: sha256:266df2749d5cdf42ac4aaef9c0221f6611f79094cf07001eabcd4b0286998c13
      s11/s11_09_sp.json: sha256:78d5cf76ab3f09e13c0e2973260b65057d680eb29da9a5511bb85beb860e3e6e
      s11/s11_09_sw.json: sha256:93745cfaac6a5e89e5e426e6cecac11eba0380ac3f381434a59fe51360c9f201
      s11/s11_10_sp.json: sha256:1b634378bee2007811432361d042136daa5bf16bb06a603f602290e03fb3ed36
      s11/s11_10_sw.json: sha256:793552924933b552bb667ca392cc7a53b1eb5a29abbbc83595f17caa2ecdc1b9
      s11/s11_segments.txt: sha256:66581593a5c0d9229a4e9ade40cf718a100471914f4ae5a6c220e3f2ca6a737d
      s12/s12_01_sp.json: sha256:02f7369de586a37b81a03ec4f46da9f6897b77d479032536195ff0c8d0ef2b77
      s12/s12_01_sw.json: sha256:72a2d27bd65beb9485d5f851456c874937f8a194a901f4f155a62de83fad3018
      s12/s12_02_sp.json: sha256:b6897b3effbc2259f1d6684518712d0529b5dbda16febef74cc95d218885a4c6
      s12/s12_02_sw.json: sha256:f23f6b2cdfc1898948837ead01877cbd5b958b8da0f0e11e5830649dafa027a3
      s12/s12_03_sp.json: sha256:fe7fb46d6d1119746b55eebe0eb76c9b74fb4233e53df2fabc18b22194ca67ad
      s12/s12_03_sw.json: sha256:16ea3c31862579e250943a91fcad12201efddc3431ad09629223a89e0111ad9b
      s12/s12_04_sp.json: sha256:bfaeda2eb6b31e7307106c101a4787bade8153a0794777900c38c5cf5d2d3b65
      s12/s12_04_sw.json: sha256:eba70f0a4b2dfa29b2faaa2328df9afcbd09c6e5af1c98e416cb2be5f745df27
      s12/s12_05_sp.json: sha256:7049fd892ce0abedf2800ed3391f45aabf47ca7c78d7774aa3e51188556df4b9
      s12/s12_05_sw.json: sha256:165208bd2f8a23ba9c7e5b2afb691ca338de52751b3701e0ae648fcdf8cd9f98
      s12/s12_06_sp.json: sha256:4540540dc8270e26d93b5cada97eeac6cd121b5eb53fb3156d451c82ba1ff01a
      s12/s12_06_sw.json: sha256:da537dbc10784cc3ee2b6081adaf8dc9a055d500ca0596c24f7ffd1053f93125
      s12/s12_07_sp.json: sha256:a0f94abb6d8d32f54d2ec0c21fb85e0d6f51ba2175b4216499530491545692f1
      s12/s12_07_sw.json: sha256:c8d44f3608ccbc276175b6728f2c5a6558342afe1631f54367ff9f9e38d9fd63
      s12/s12_08_sp.json: sha256:94286ae8529a3259cd75a103ac5ee5e947459b753bdbd4408d87a9e5ebe457ea
      s12/s12_08_sw.json: sha256:fdecd25226753aca2c3fffb0815da818567f7fbb2819b5b99362c4d57c02b012
      s12/s12_09_sp.json: sha256:4817b73262f995ff7cf8afffc0d88cd1a5be3caa154460334b23125b7fc2e5b2
      s12/s12_09_sw.json: sha256:128ecc87e0ebc47dae91626dbcd0dcac869101f8b6d197975c31ba8a1c9dd600
      s12/s12_10_sp.json: sha256:990372b1fff7cf21cb2a09b84a18572d1f2b34fb9b18c4a70e4258f4fa91fd3c
      s12/s12_10_sw.json: sha256:e9b257f928d3a9b7cfa39925a6d874436f2d60c6d7726eedd1fc7ba3eafe1e69
      s12/s12_segments.txt: sha256:7771a694fbac789b3907e66fcfcc78d4448416ac4657b704e3df1ad49a0f6641
      s13/s13_01_sp.json: sha256:382a3c5d038af12229c9dd5c557ec760e70f6d8e16f324a79d75f44d2114cb7e
      s13/s13_01_sw.json: sha256:f297a39c8fde77a9dec378b8dd9c020e8f5f4a56a402c378d396907908a34b73
      s13/s13_02_sp.json: sha256:ad889cdcbb16e02709b86e4e997affde5b448ac2210696b5ce721a939c36b0e4
      s13/s13_02_sw.json: sha256:c14a21fecb22f2074eae290d8161e57fdef35e0216e33cc399de2d64b30ebac6
      s13/s13_03_sp.json: sha256:e3e39cff5b0667f3b8803f82c0e55d9ed765cc96d54f3b4aff37f4b310389f80
      s13/s13_03_sw.json: sha256:0e6c0999966ab515ee35632f834a20c51b39d1d0e1e5bd3d22bc9f3631c6c439
      s13/s13_04_sp.json: sha256:db37f9b07235e4a62b014b2dd97af5036e68188082a77e3357de489edb4bcf0f
      s13/s13_04_sw.json: sha256:80be7633f4f437c7bf054c53cc1d5cc1ba0cb30efc375e70642cf339c46d96f7
      s13/s13_05_sp.json: sha256:6e3bb878078ee2cd9bd7deea196eb6859d57b9384eaab10b76577abda18c7f3d
      s13/s13_05_sw.json: sha256:a874e8322752c4c680b03378893bae6533abfc1dfc2623b4e513ce9ae5827243
      s13/s13_06_sp.json: sha256:1e62232d8d8cbffefbc2e2bb50b59ed04022f0053b3f44fcd41ddf441c1d360a
      s13/s13_06_sw.json: sha256:4288e4c64fa415010b6e1dcc7980bc36b85c5ed0a3c1ca2aaccc9937d349f5ff
      s13/s13_07_sp.json: sha256:e79a0e65c66abbcaec85311ba185b5af87f02ba676cf0c77082ac65c35352ba3
      s13/s13_07_sw.json: sha256:71fab7651a105f193682487f6a839ea7bc26edd6ba01a53d17a3ee231b0044e4
      s13/s13_08_sp.json: sha256:5f0062c94ef24773d2e0adbf2fffba70edde61697ca5942551452bf2e9277aaf
      s13/s13_08_sw.json: sha256:e5aa888e2a79a50ed0af5ca1cdbde8a6a36dce1ad430adbcf990bf88d1e0a8c8
      s13/s13_09_sp.json: sha256:d7f394c09039810cdf17af8abdfd8c1db04f3b42803313213e397e859ad1a9e5
      s13/s13_09_sw.json: sha256:5f0057b48b9928c1b5ac046bcaee2b027cbc2cff943467d7942b183ba5796972
      s13/s13_10_sp.json: sha256:6c19c6b38e0659a1fbfe073c09b9bd050700ba542921173fc62a296166f16841
      s13/s13_10_sw.json: sha256:d0f02ecba491dd2de88056fa8f8f6743bbb022e12bc39764031c52abd7c2834f
      s13/s13_segments.txt: sha256:f74af96fa9552f5be6f0eee866cf9115a410fd3fe038e5cf727fb9edd6c1dc2e
      s14/s14_01_sp.json: sha256:2d204db1c929d1e30a5969ef6837aaf203c22ba4d313812b2905fb3dbb6ac87b
      s14/s14_01_sw.json: sha256:0e5f62f05d4e93c7cf058f6880997fc844decb54e899597461176dc74b9726af
      s14/s14_02_sp.json: sha256:34a4f75b3afcd1d20f860b538a02f08da1b0b9e9da58fdd16d710f7f377cc514
      s14/s14_02_sw.json: sha256:cc5fe25718a67e48b71946c2019791beddba4d4c19efe441185d2e501f847fad
      s14/s14_03_sp.json: sha256:0a4df0053c7ba043209325147a5594482434a4e2441b5db652d2a3a9930e8604
      s14/s14_03_sw.json: sha256:218a736f2aaeb4119e09c1d2b5d2913388266bb0ae80b85ccad85f2ee4fdd3dd
      s14/s14_04_sp.json: sha256:9e7607f9c9f0bd413538ec2a8064f68c39f55f65afa0e0aa4216e1aadd2a5977
      s14/s14_04_sw.json: sha256:34bb29cf2098f5e62d1e28e310f154770052872e386ae0a511f4c2534eda79d5
      s14/s14_05_sp.json: sha256:cd2cda9123c41374dc957cc8a4ddc3148413636815f196fec22e1a949fc4b409
      s14/s14_05_sw.json: sha256:06990d2f0d8bd5a739704be2b3ba64a6fab4d7a27b16328e4a5367e8979fb0ec
      s14/s14_06_sp.json: sha256:a31bf874f805937d3cf0509a822a4d8cbf84f98c1da0225a5953c6a746dcb685
      s14/s14_06_sw.json: sha256:57503627992fca79cc85f18af2c0637797850779fb536c43bba13ebf5977c9f4
      s14/s14_07_sp.json: sha256:30b35dbbe5cbfd645d8c921da157a9c47c0383ba30fa0d692dad54e95bdff23a
      s14/s14_07_sw.json: sha256:c8b444cedb89970c1e57e35aca721a6f3eae2c39cb2ec5d4244eb97a6f076be1
      s14/s14_08_sp.json: sha256:f6539c9984df025862d0da8241e0fa8e4fcc487127256d53cf53e97292c52409
      s14/s14_08_sw.json: sha256:9b594a9dd51eb64389ed9313883e4457232ba14877dc1245a93985e8e32f17e2
      s14/s14_09_sp.json: sha256:2f4103966ba95b8d27e93b79aeeb93526186b31b3311d91e378421d25fcf11a5
      s14/s14_09_sw.json: sha256:33397fe86817da5ba076b62f68fdc73ff1493a96cb1022eadee1a1edfbf6563a
      s14/s14_10_sp.json: sha256:44fa5cdb7d74a2d302ed0a2880c48117054c8a15e0d570e9c3dc3ac5bc0dda06
      s14/s14_10_sw.json: sha256:c677905a88583a915a8ded148b6f73ac3e28cbd38709f2fdc87a65f909276df6
      s14/s14_segments.txt: sha256:4081cfb7f2b98226baccd03a34940cb445135650106525f6e6209b23e31fe06c
      s15/s15_01_sp.json: sha256:1a46117205a1a7ff4acd6435d29e079f4c8ad15315748fe40b4cfbbf6fc56a03
      s15/s15_01_sw.json: sha256:374289f544cdeb0b9a4650a2f5c6fcad54c3a5db4376fcef6b716de10a9cc163
      s15/s15_02_sp.json: sha256:3ce44deba056ffda7a8cb2e6989f924ac31824c9f6ff290b0eba19ee950a966d
      s15/s15_02_sw.json: sha256:279191a0763d846cb0bc5cfa8f3917152117ada33ea40f38a8883521d27bf4fc
      s15/s15_03_sp.json: sha256:7192522ee2c7bf7e0fb3fb16f6b27a8c4e5fcdf364ad778015eae8e5535acab4
      s15/s15_03_sw.json: sha256:fa3563dad21254818c3808fe4b96e7ef421c08d42d959334d0c00e42e8dcdfdb
      s15/s15_04_sp.json: sha256:da46c31c5f42ae26187f6e6d8f32482adebcb52693542c5db548bd72fb52bb84
      s15/s15_04_sw.json: sha256:4796f1ef46d5ebe6b3ccaf52d1c94f0d78e54fd2d7eb53f3eff69d4c850ccc3e
      s15/s15_05_sp.json: sha256:c212583b9f33dfe699870b2efddc38de43b5ab9b0c78ca97c71a15330ea8bada
      s15/s15_05_sw.json: sha256:289c6485874216e039aac6254abddb4364b79a82b1695e2b5d2c8894d7b44c6a
      s15/s15_06_sp.json: sha256:dfaeb68c4d185b38cbed127b89456ae22c667f3916fcf1d9bccb4731d0f1d6cb
      s15/s15_06_sw.json: sha256:26a0ed3c5fb9ed343b02f2a0e2f4ac5e9a14dfac3bec9599d86856f9a8ed8e6d
      s15/s15_07_sp.json: sha256:4810c84d517debcdac3bcec01cc12162a162e8dd991279dd0e036c253f33bb88
      s15/s15_07_sw.json: sha256:94f384f24a9254213253f3c7f815b2e04ac2ab34dba8c413880ae3ca3986c12d
      s15/s15_08_sp.json: sha256:bf3e54443ec3a5dda224b4885cf16ab3a1310a1284e6787cde22a7e7f8a17e8d
      s15/s15_08_sw.json: sha256:60ca76957aa4716877c2be775c00e73cc69d931622ca13b2e9849ecb45ad6e08
      s15/s15_09_sp.json: sha256:582f47a8fd26b609c0364f2f756e60c1f1c442c4c5e907670697c474869b50b5
      s15/s15_09_sw.json: sha256:7f8d31d0fc3bc71d9d9f391a0240a084368fd6e8f1c75e4f7fc73d9e3c25daa6
      s15/s15_10_sp.json: sha256:9a8d5b5db8e48e98a834136c2b93014e383c65d5c350a138a364bd5f17149a53
      s15/s15_10_sw.json: sha256:9abd24f33aea2536755685d13556f292ccb927b609cf877da42a384a958c3e0b
      s15/s15_segments.txt: sha256:bb8101e708a03db7054514f8263c78084f205ab056ca4abdf681b96f78fa2e23
      s16/s16_01_sp.json: sha256:3a2f930ae4f86d474676c212d9a45452263d9072cd645237ae9e3c932ef35552
      s16/s16_01_sw.json: sha256:c801c18555c91d58c23be8f4f033b7e2bd3459016401837b14b789ffc1d19fea
      s16/s16_02_sp.json: sha256:8b0f6bbb1bcb44b9ecfb7281c7ef4e41a9d44e56cf028740acd83af2ed384cfa
      s16/s16_02_sw.json: sha256:4a8a30df51099a1ae802addb726bb1ce1e50b78f6fb480aa242305a7f5a636b5
      s16/s16_03_sp.json: sha256:29efd35dde40698ec421a96fc60daba0a53f6c20c2b55bcb73572df4c276ccbd
      s16/s16_03_sw.json: sha256:099fb62b5b4286a06afa0a43baefec21b35a75bb312773bf672ab94f7e359acc
      s16/s16_04_sp.json: sha256:35d936717257830c13af0ee8e1453f1d9008eee36aee4fda34b0aae5f94aa75a
      s16/s16_04_sw.json: sha256:38c2805b921c0366b6b98dc4bbf1ac6cfcc8464bc0169f12c9386c45a888c344
      s16/s16_05_sp.json: sha256:aecfa118c7521d8358b23ad880815619a0638ba44f590484bb7655962669dfdf
      s16/s16_05_sw.json: sha256:71889825acdceca440afd13d88640468963ab8d9af6a78714ae6d428d71d8901
      s16/s16_06_sp.json: sha256:24967163c662eaf543c23af78f8ec7f4501eaf0eb624f3551837a1fd6a1355aa
      s16/s16_06_sw.json: sha256:ee3fb667140cd18d9544288c66a32fd8ab91f62c7543f5adee0923daf06ad329
      s16/s16_07_sp.json: sha256:4f9f6b73721119eb87e97d50621c2211af66d4fd5ade0a6dfaf12ba4fde5b126
      s16/s16_07_sw.json: sha256:9b2979540d10e74c31701adc9fa5959958fb05003b57f26be6637026e3dc7817
      s16/s16_08_sp.json: sha256:7cf61251eeb726cbcab6211aee6ec92b7f60b462cb179191197e2d31203e1930
      s16/s16_08_sw.json: sha256:a585854ceb9df522903f0886b426fff5f2fdae121135ed70b4494270e00b0833
      s16/s16_09_sp.json: sha256:a5d6bf056deda0f4a1a77d274df112135229c465d35dc26e2971d6694ae0a594
      s16/s16_09_sw.json: sha256:d5d011cd4068b22f3bbf66812c2379fe090b8dce28e3818f126bae837b7edf87
      s16/s16_10_sp.json: sha256:ce08c934f76ba0556021a01c96be5c5a1acc93c7592433e1aff34de91ad599b0
      s16/s16_10_sw.json: sha256:11162e4be9b41c2ca515028ece0088b5e05ca803d544744828d9da6ddfa1163f
      s16/s16_segments.txt: sha256:39d644f24fa0074bfe4606576af034f66ebe7aa89179ab9af6e4a9e9976afbc0
      s17/s17_01_sp.json: sha256:13bc11d3468bec39329320dcd42cd3c006124473ceb21abd4c722959e4fa779d
      s17/s17_01_sw.json: sha256:1d400914be01889c8fd978d910a3233774396abaea870dff9f7a57d5ca43adcb
      s17/s17_02_sp.json: sha256:d3b99cf5db7bbd75ed64da3dbc46d9fb2d40a3d1602f17e6094da64285e66680
      s17/s17_02_sw.json: sha256:d7ade680ba55f99f7bc8f4a2f3c126ae845bac9df495cb2d64accd1bb06750ce
      s17/s17_03_sp.json: sha256:2066ae97fa315629b6da2ffa5951f8e9ed595e9dcd14fbfb438d3137c5641110
      s17/s17_03_sw.json: sha256:46f5935b75a9cd2366472d551d50ecc1e7d0770173721f42d1a4ab35aca3626f
      s17/s17_04_sp.json: sha256:c544fb4f518d90a2f6af1a0980afc17d7e8b7f44c103957ae73b3a892cbf7446
      s17/s17_04_sw.json: sha256:760f13f1439bc3c51b64e6d04ea7a0e3e59c2857302b69441e8ef9b42385429b
      s17/s17_05_sp.json: sha256:018512b0a75421b39c2d632c7420c22d58b15cfb836824d6572d7167009f5615
      s17/s17_05_sw.json: sha256:02843b27cf16827eafa092dfcacca33c0e444a51d1b7e7b74684f900886caec0
      s17/s17_06_sp.json: sha256:d0d851960d246bd0b363896646632c11adbf28ce71de80cad07590ae60c079ec
      s17/s17_06_sw.json: sha256:f71a576b38fa1cd83d725d2bf70f185080439e52863bf35f84a56d0e1fc4d5f5
      s17/s17_07_sp.json: sha256:75754a31cd76be0851148aa3e7f4b6155f6bb9a0ff76b5c0c66ebe26dae39aa0
      s17/s17_07_sw.json: sha256:7299e3af38f1f601ae35d97150cd08aef7c3f76cc831e6358ba931a1ba94c6d9
      s17/s17_08_sp.json: sha256:9338993501fe0023a97df7d966ad8fd38c2718ed1ba717f769839339ddeb89bf
      s17/s17_08_sw.json: sha256:e0c993fd42a264122d52655821fa66b65b7e6b8eb2de4726e4ea190defb23e62
      s17/s17_09_sp.json: sha256:898f253aa7aca5402c8ed1bd6bf17aa2aa6433066fab9d409938dcb10f2d3ac9
      s17/s17_09_sw.json: sha256:e0d025ba12c9e4d0e7100114a19efd4a6d3f74f313701492f571b5282a4d73ca
      s17/s17_10_sp.json: sha256:e0eccef7800a1c788053e701d5282c0356b780862eefe625606239cac40d8ecb
      s17/s17_10_sw.json: sha256:f2274a7a36c5ffc1bda0b4cf9a5b959161c92d73fef4688370c6311a0bde520b
      s17/s17_segments.txt: sha256:9e514faea89c21a3f518a6c6dc8386c2fb1cc87b2c22160c49e49a8dda846fdf
      s18/s18_01_sp.json: sha256:8cdfa23484b9a591fccac93064746ae4c9f848171e5ca06acbf4f47699c4f38c
      s18/s18_01_sw.json: sha256:e7de6705ed4140395cec32a6611a6d1da1dc876b5312574df0290e58522bd42f
      s18/s18_02_sp.json: sha256:5a0ca0169c27323f82b8a4ea1e1b005abedc60bd8547ccc419105b45da48a738
      s18/s18_02_sw.json: sha256:38b7a8209c0cec5bc6be3eafbbaffc8a2f51096ece19bc0a429ec984d840db18
      s18/s18_03_sp.json: sha256:62567c5e66b843dd9f2e2fa3515e7c12123feed5b7c8207d3f2794b7c29e32ee
      s18/s18_03_sw.json: sha256:6992b3a5da6894bee53943381df3a398a589ee8549cad042805d72ff03dcd1b0
      s18/s18_04_sp.json: sha256:6f69aa4f3c8397c954fdf8fbbfed7b60839e07dd2d067c997286895eb58ba8fd
      s18/s18_04_sw.json: sha256:380af4a0e726172e956c0a28263b779e9afe24ca03e14d0f4e400a747a7c883f
      s18/s18_05_sp.json: sha256:13334960e4b306b764110f75c40beb247480807afa10a9d68ee8ec33ec419f14
      s18/s18_05_sw.json: sha256:f6c57fbb1c66662c72a349c826757cc79652eb48dec95e93a87af0fd4d68fdf2
      s18/s18_06_sp.json: sha256:2de016dd5229c300715b8829d591e7c5873602475f701f740ed868b035c9a671
      s18/s18_06_sw.json: sha256:c936e231b171f8fe081fb2a26746ee2f4a0e3ae621b7475d4183ad846326b4fb
      s18/s18_07_sp.json: sha256:b07af93395fe933c8299c0527a799bf54a74607b6825b561eeead25df36ebb1b
      s18/s18_07_sw.json: sha256:8e676c3b73c1da3bf24335d0af019899ba0e1e00818a1833c1b689da6b0a062e
      s18/s18_08_sp.json: sha256:7c04b916fca7b9ea54fef9d76eac2a5b5e5dc6dc69729cd0f6af86f4a93f96b3
      s18/s18_08_sw.json: sha256:6041b72e8ad4efcd21dad5910db697b742ef7646bb3fca58dd421b1b24b08cbc
      s18/s18_09_sp.json: sha256:9d74cf6342a4f58247cf9b37cb5b779b5aed19c91306fd491e5de89a568e4784
      s18/s18_09_sw.json: sha256:c7636a744b0ef38a815a98e447b03e8284a63cfb919209d073bbb552164a8eb5
      s18/s18_10_sp.json: sha256:c9705a0700140e2839711c52cf5773563ff784fc6b707365ddc1bbf0bd05fa25
      s18/s18_10_sw.json: sha256:9beb95d0fd1b2e8762d0cfe526968f642e14cc7aa800e7bf6593177d35a0672e
      s18/s18_segments.txt: sha256:b63c523f054030febd54bb901f724a2cb3e84064614e35909c4440f250703c1a
      s19/s19_01_sp.json: sha256:a2edb875646f89d17cbf200731d8c3e12028cfaa48074ed2303a729b26bf5edc
      s19/s19_01_sw.json: sha256:fa687993e79d38636d147e8ac295dd87cc170875ed1487478ad8ef004581ab88
      s19/s19_02_sp.json: sha256:658df632122f6c2df886ccd58b9a42a0c9a4e411603b20a4d84ffd388894f314
      s19/s19_02_sw.json: sha256:11c6b6ccd041514e269cf2f8bfc7cf46f8f00573cd6222bdcb6931e6c7e89c82
      s19/s19_03_sp.json: sha256:3066ba9243b556dcc16f73b646edf3a9472eebd61620db6e9e415efbde5d711b
      s19/s19_03_sw.json: sha256:24eb6ff327fa7c2cad698c7a6fe4798de0dabc2507d74c70faac00b60d2b6dcf
      s19/s19_04_sp.json: sha256:1bd4bd9eba1612a441220d403c02c56d02f9b847687b74d720793421486eee71
      s19/s19_04_sw.json: sha256:bed1c08bbe9aaa636f36b693e3c3a90b7af2981e02bc062e2c2e796541ac432c
      s19/s19_05_sp.json: sha256:102abc67b595e702cb07d615f6190420765560e0e7752bb44123aff814177d65
      s19/s19_05_sw.json: sha256:a123467f658d9732e15faa12759a02e484202fec25fbba9fa41e8a0e9cc3fbf1
      s19/s19_06_sp.json: sha256:b2e10df57cf9bb62d7795cbd203603297adb9ee4e9af265678aee1a8a03be548
      s19/s19_06_sw.json: sha256:ce2f320b5516504d48ae0fc240e587f5fb3503ab53fdb89fc01187fd2e4f2a70
      s19/s19_07_sp.json: sha256:7d5ec59c83d9db954f8685d99f9e9e7ec3cae482e7569f52566bff5cbaca651e
      s19/s19_07_sw.json: sha256:1285af68bb56984ad09f9d5a0e9add0645d2808c6c24959c27ec6b2b9a228fc6
      s19/s19_08_sp.json: sha256:a0c51482b4f769f283149ef3cce396a9e1858e2227180651e15e341613946d82
      s19/s19_08_sw.json: sha256:6a4be5fc9eba011614b1dc52a5bb80c1f91fd5cca45e3f277d3c09344c7cc337
      s19/s19_09_sp.json: sha256:87babf20a5124b9cfcea94e303782251b728a3ab5b59a7b1a080583e1fa42e0e
      s19/s19_09_sw.json: sha256:eec5021f7153c6420086f7e3f011c62e6adedbbdd873555f5e50ebc210f01bff
      s19/s19_10_sp.json: sha256:ad1e6f65a7b5287e7342a470c0198afb6fca8c35bb246b1d9171fe2f9063442e
      s19/s19_10_sw.json: sha256:8f0407eb1ba7b9cc2abe648008e734c452ab7a7b9cb43d793a0286fbcd6ca8aa
      s19/s19_segments.txt: sha256:3021f20ae359e200d6636958c2d58ab44d9da12b7ba6dfc58f7f141c180eaf65
      s20/s20_01_sp.json: sha256:78eda794266cc59a5d3f437a78a49a5729bf1e63cab68e39583c79fe5d9af70b
      s20/s20_01_sw.json: sha256:7e678febc3f544c5ea65d956089e43733099a6e75845ef81ead14b0e4c9fb6c1
      s20/s20_02_sp.json: sha256:7ec4b455fd331bed4d838e180878d121c3e795deebe22062c6d50d050b50da34
      s20/s20_02_sw.json: sha256:4249ee9b9b3c7fa27a5ce395a2b084cd790716897fe11cc3c9fe222fc86c501a
      s20/s20_03_sp.json: sha256:e4c745adcd04bbbe43ba1ca603f2806c56a8df2918c156a985d3c9f40b82940e
      s20/s20_03_sw.json: sha256:99c05f56dacf699372a63387b47739b78ba7ad3845d82a6f803fbf70a883aaf9
      s20/s20_04_sp.json: sha256:2c79255caec6f24f3d4f1f1abe07ddce0fbc08d390e47346fe2e0accac3eb88a
      s20/s20_04_sw.json: sha256:92eee360e8badcd8b4a96bd2818bfbbc22c162afc36cdf8c8ca39b0f4ce9e22c
      s20/s20_05_sp.json: sha256:4c9e0d863c7531f04da264ae0b309498d34e567105c30d53fa689dcdd17a8b7f
      s20/s20_05_sw.json: sha256:80fd94b7d2da999e19b7c7c251b4fb393fc3779f0a4e176db9dabfeb1e9ccd77
      s20/s20_06_sp.json: sha256:9c0a0b5dd179230bf64c5b44107ecdfdf279985e0f44b5f44196da4d9beae9bd
      s20/s20_06_sw.json: sha256:eb5250a6f082be14a909cac657d14719501ffac13e3211a7ce630f1765ceeb24
      s20/s20_07_sp.json: sha256:5e2422d60f33934d2698cc7c0b4ce461fea7019eba008cce4bd04422c3483332
      s20/s20_07_sw.json: sha256:c9595657650849a830a55f7780391fed200fcfd0ccfbecbda8f1e0cc1f57337f
      s20/s20_08_sp.json: sha256:8984142012198b09a404ae1827e30f79ac9e7174344e4c505f34abe00943b569
      s20/s20_08_sw.json: sha256:7df4f1490bae058551f3938ec9b62659f8e748d07087a42898e4828a54b01bad
      s20/s20_09_sp.json: sha256:6f501555cfa6eb153e9d7b437a9973759f639b62431946a305f8472772a0e4a2
      s20/s20_09_sw.json: sha256:c49b55368d2c2f139227201fc73ee48d3601bf3d3548033f3e18bd43932ddc90
      s20/s20_10_sp.json: sha256:d151b963e97bb8dd80da2d013d226cba4c9b512d22d0344d45e7bfa03f6a6a75
      s20/s20_10_sw.json: sha256:46d3b7a0f8d7391828bcf63983456e8303f6949c93458564f10b86eb378cf602
      s20/s20_segments.txt: sha256:e074515022e09b36d656f6d2b79b491c80439a62cb1ab16f5a9463b8cc14dc29
      s21/s21_01_sp.json: sha256:87697b0dd13cc1f45f58ba89f4f2fda230905e02fcf5a816694c3c41970a48d1
      s21/s21_01_sw.json: sha256:f78280bf7c1f649b286eb12cced909d70b3113b72fbb6023cea135a3a6ffc402
      s21/s21_02_sp.json: sha256:63692f34d7ff49d67b355b2a61321479413567a61697d616ffe7311f6ae71071
      s21/s21_02_sw.json: sha256:f2339482c2a0f18d99f56fbb60f3997d3ec24d73174f240d4f161b8cc159cb30
      s21/s21_03_sp.json: sha256:9f404ed143dd7dc0646feb94f8a798acdece46a5ced6c95277a53e28403b9a7b
      s21/s21_03_sw.json: sha256:918d638e019a84dbbde67b15f70105992fbb8a1f95278e2a9c6be01d957f57bf
      s21/s21_04_sp.json: sha256:986aaa92d6e0c6c3874ce9fe97868385bf3c960d44cb7350438af076269b83e1
      s21/s21_04_sw.json: sha256:b050e7572921bfe64bd185fc317d2b5969e60548c05779a5d0ecc55a7954b8c6
      s21/s21_05_sp.json: sha256:740d99621a75cd7b016a43f003bdd21a29e967c7396992418639e0693b9dc2d5
      s21/s21_05_sw.json: sha256:7fa0fbeed73519113574579046654b4971ef0dd9186edaa18ec66d56404018b2
      s21/s21_06_sp.json: sha256:3bf4072ce26d5577fd78fba5730875f4c09642999be7a742bb52494c0bb4b214
      s21/s21_06_sw.json: sha256:fa37f5976376dbcf8c6958bf19dea5ecb65a6f510d6f4887bb8d3d61a83b2f69
      s21/s21_07_sp.json: sha256:07ffb47311a997c15560a05a8b75f6c1084c6df6b0dc2fdd84cb75d66654cdb2
      s21/s21_07_sw.json: sha256:c5c2dd0ca6b9a1d8400a41e0ac58806342fb54a2a2a934613c8cdc3b7c062c72
      s21/s21_08_sp.json: sha256:b32a3e331fe1ef0268b8366c195d3d0cc0e3aaf1aaa19a37c824bfdabe8c5d51
      s21/s21_08_sw.json: sha256:5cada87a738f94a702cf89e888e3c9b2dda8b6c6c8602be462cbeff097548353
      s21/s21_09_sp.json: sha256:9f64f22105476e1d1928342fb9c79c35cf9e5d30a15d1f89376c03d54cc0b100
      s21/s21_09_sw.json: sha256:2812f87d4fb92d1052b79b8bd2e0e203012c7ce16431cf32046307242dd8e2e8
      s21/s21_10_sp.json: sha256:32157d61b1bf1c01fb6d286a22a37112bc4ae1f36d5e9256f9553f2e95cc3c68
      s21/s21_10_sw.json: sha256:77b7d18986bd9efe60c42a2e9c9c86dcc067513ed80c55fd89a04370d3ee6772
      s21/s21_segments.txt: sha256:f2fb24ef645f50032569a22c8b4e8fea38117cef9ac066f6ed88e2ce33b10fd3
      s22/s22_01_sp.json: sha256:fdfb62ef7f403440963eb31bee9fd3ad0450f6b7a8d1f8857b33b319f09a6bb8
      s22/s22_01_sw.json: sha256:d8aef1c0a5a255c5fbc97fcd921482b9aba00f94958e671d6bc978414cf42771
      s22/s22_02_sp.json: sha256:6f5ffe9ce0e5397decce41cbec9bb1018244acaa0c03da3fb26677eff5253384
      s22/s22_02_sw.json: sha256:5dac14c1a263f66f4da953a93b06d0860db1653f2abe2abccd6a8a63ed97161d
      s22/s22_03_sp.json: sha256:9476d54ef86180d85d8aa2db399c2dfe1cfbc67e9f45cfbe41df9e05bdc1893c
      s22/s22_03_sw.json: sha256:2f54138586dd47a3007af622f2af09c9e7245715cedf411beb31b980a26cfb12
      s22/s22_04_sp.json: sha256:d62c431a98668ea56ba36ed75ea6e8765c3e0efed8f6158b41b2b427187a61d0
      s22/s22_04_sw.json: sha256:9154cd4b26d13f9f3182e8379c991acc4f98176ad75da2c5613e754e786fd0d6
      s22/s22_05_sp.json: sha256:2f0ffdb0fc1fdaabeeed66b30a7008af87d935f4b4ed8230fdbe296ba3153673
      s22/s22_05_sw.json: sha256:7a81ebefe3f646b471c6d7eb9cbc963c6d4e4f98c2368f851ade6970a4e88120
      s22/s22_06_sp.json: sha256:419219a225729eafadb8510b24e5ebb3f24dcc6790cac3ee1488e1724e391cd0
      s22/s22_06_sw.json: sha256:84c7ba4af3b26ccd3fb81f582d47519e51b98bbd524366137882f95bff728907
      s22/s22_07_sp.json: sha256:3652dd7642ac50aaadca73ffd9d3bc5feb9e3bd5c03081e3bdc8a23e4c5e433a
      s22/s22_07_sw.json: sha256:5d23cc5cdbb4f39f3c97f0a9dc4df7ef0fbcd61237bc29cf1dab7290f59dfe5d
      s22/s22_08_sp.json: sha256:ddcc7e39830deb631e55aca8b97b9c81ef3e584671bc55c0962bb9e8ba061b6f
      s22/s22_08_sw.json: sha256:1c263afde03e1c60d4a8fed64de5e54857e6dfed81dc5bff981104bfe41190a6
      s22/s22_09_sp.json: sha256:7ad08deb6c6423b9711870d988bd94f12e11a8091d7fdbc890357dc599f0a379
      s22/s22_09_sw.json: sha256:3ebd5980fd131592e4e45adbcd23c0e0819497156df79dc219ed60a2f510fd78
      s22/s22_segments.txt: sha256:2960e72df2d260bd62137b61a20922f90589aae99e4345ebc06584f3c541a2db
      s23/s23_01_sp.json: sha256:17d6f7f41f5661db455798741e9c5a24577c0ca84feae1a0525e35473858f41b
      s23/s23_01_sw.json: sha256:952a3cfd3ee5f001f89ed875c905766cb0b8c4bfbe7c714b72aec4f6f26e8f21
      s23/s23_02_sp.json: sha256:e8dae643321eeaf53cfac3facfdfa515a1f38343fe8a793bf7a26dc36c46f549
      s23/s23_02_sw.json: sha256:661ff75f6c6115d4652159df550a411922e4103df0de2ea11f69203c2da90997
      s23/s23_03_sp.json: sha256:13fdb9c2ce9de1747c6f73603cc730534e8002d0eb31c92d4da48e17b157903d
      s23/s23_03_sw.json: sha256:3e83cc41d3196284c06838ab7ba36c1759eb8ec0d981197e400c810e220278df
      s23/s23_04_sp.json: sha256:fbe698e22564aa74d9534ba1ec7f504b0095130ec43abc5cb9ab6d90218af1ff
      s23/s23_04_sw.json: sha256:11c3961c03a50288a9ddc225824c668f2a93db5e5c2e82972b2b5b368eb53d4f
      s23/s23_05_sp.json: sha256:be33a7c27a8c453c3615d14ed8b9e200f42ac15d81df5ee96431b72b4b7462f0
      s23/s23_05_sw.json: sha256:4a7ea628979ed5adce72976cf513dcaf0dd29288215d3e7da18235b63eb4db65
      s23/s23_06_sp.json: sha256:298838d04b49f73eebdaa318c8e6645e075d4699dbb3972bd42f6701f33086af
      s23/s23_06_sw.json: sha256:2c684836ef7a843568f3a183e68c57ca14dabfa75077e46156f7111a973cc4c8
      s23/s23_07_sp.json: sha256:7dad222f3ea60ef3ce150ceb6ae49b2a6d42b441e93f19c75ea7baacd5dc082e
      s23/s23_07_sw.json: sha256:c1c0c7c0514be6efdbf157a7383be3ecba00979bf22739b15581ab0641910d2a
      s23/s23_08_sp.json: sha256:d5cc6c0c82128f332336a2345cf3d29244f251a212a057e8d8cf6c4b62612b77
      s23/s23_08_sw.json: sha256:dfcfe24bd63d891d5899c3fe5b397e1165931788de503d02df9a6ec8736aff77
      s23/s23_09_sp.json: sha256:6d682bd5160c968bbcf978094a80f175728f2faf746159783cce487a07c99175
      s23/s23_09_sw.json: sha256:cf5b8de0f72b122fabb7a37f5ef4c95fb35bdeb7f6179adc53c5ee36ce853f0d
      s23/s23_segments.txt: sha256:a69e65eea764d9a27c35306ef9e2b8f08b111b531bd3bb9ec60c490fb6894bf9
      subjects.csv: sha256:218eb8fc036031b4881c87f9dab87d5e216c0b3ada8deddaf02a4862e943c8e1
