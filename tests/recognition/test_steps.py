"""The steps of shear and compression tests, as laboratories print them."""

from making import checked, column, xlsx


def test_shear_points_are_read_with_their_sample(tmp_path):
    rows = [["Проба", "σ, кПа", "τ, кПа"], [7, 100, 62], [7, 200, 101], [7, 300, 139]]
    result = checked(tmp_path, {"срез.xlsx": xlsx(rows)})
    assert column(result, "sample", "shear_steps") == ["7", "7", "7"]
    assert column(result, "tau", "shear_steps") == [0.062, 0.101, 0.139]
