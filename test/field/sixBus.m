function mpc = model
% A meshed 110 kV grid with two generators. Bus 6 injects nothing.
mpc.version = '2';
mpc.baseMVA = 100;
%	bus	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	110	1	1.1	0.9;
	2	2	20	8	0	0	1	1	0	110	1	1.1	0.9;
	3	1	45	15	0	0	1	1	0	110	1	1.1	0.9;
	4	1	40	12	0	0	1	1	0	110	1	1.1	0.9;
	5	1	60	18	0	0	1	1	0	110	1	1.1	0.9;
	6	1	0	0	0	0	1	1	0	110	1	1.1	0.9;
];
%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	0	0	999	-999	1.04	100	1	999	0;
	2	60	0	999	-999	1.02	100	1	999	0;
];
%	from	to	r	x	b	rateA	rateB	rateC	ratio	angle	status
mpc.branch = [
	1	2	0.02	0.06	0.05	0	0	0	0	0	1;
	1	3	0.06	0.22	0.04	0	0	0	0	0	1;
	2	3	0.05	0.17	0.03	0	0	0	0	0	1;
	2	4	0.05	0.19	0.03	0	0	0	0	0	1;
	2	5	0.04	0.13	0.02	0	0	0	0	0	1;
	3	4	0.01	0.04	0.02	0	0	0	0	0	1;
	4	6	0.03	0.11	0.02	0	0	0	0	0	1;
	6	5	0.04	0.12	0.02	0	0	0	0	0	1;
];
