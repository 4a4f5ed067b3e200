from random import Random

from office.first_rows import FirstRows


def test_it_answers_as_a_dictionary_does():
    random, compact, plain = Random(1), FirstRows(), {}
    digests = [0, -1, *(random.getrandbits(64) for _ in range(4000))]
    for row in range(1, 12000):
        digest = random.choice(digests)
        assert compact.setdefault(digest, row) == plain.setdefault(digest, row)
