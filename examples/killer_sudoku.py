"""A killer sudoku: the cells of each cage differ, and add up to its total."""

import cnfkit

# Each letter is a cage.
CAGES = "aaabbccde affggchde ifjkglhde iijkkllle mmnkoppqq mmnroostt uvvrwwstx uuvwwysxx zzAAyyBxC"
TOTALS = "20 8 16 11 25 17 18 11 18 5 21 14 15 15 11 9 14 9 23 12 6 17 20 20 22 17 6 3 2"


def model(cages):
    p = cnfkit.Problem()
    cell = p.integers("cell", 1, 9, 9, 9)
    for i in range(9):
        top, left = i // 3 * 3, i % 3 * 3
        for house in (cell[i, :], cell[:, i], cell[top : top + 3, left : left + 3]):
            p.add(cnfkit.all_different(house))
    for total, places in cages:
        inside = [cell[place] for place in places]
        p.add(sum(inside) == total, cnfkit.all_different(inside))
    return p, cell


if __name__ == "__main__":
    places = {}
    for row, letters in enumerate(CAGES.split()):
        for column, letter in enumerate(letters):
            places.setdefault(letter, []).append((row, column))
    p, cell = model(zip(map(int, TOTALS.split()), places.values(), strict=True))
    solution = p.solve()
    for row in range(9):
        print(*solution[cell[row]].values())
    print("It is the only solution:", len(p.forced()) == 81)
