otscope_e2e_tests()
